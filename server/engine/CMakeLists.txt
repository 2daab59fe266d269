include(${PROJECT_SOURCE_DIR}/cmake/games.cmake)

cutnode_library(cutnode_engine
  SOURCES algorithms.cc catalog.cc engine.cc outcome.cc perspective.cc plugin_listing.cc
    proving.cc ranking.cc report.cc review.cc selection.cc skill.cc standings.cc
  DEPS cutnode_classic cutnode_games cutnode_plugin cutnode_proof)
set_source_files_properties(plugin_listing.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

cutnode_list_games(cutnode_engine
  connect4::Connect4Family
  othello::OthelloFamily
  chess::ChessFamily
  tree::TreeFamily
  generated::GeneratedFamily)
