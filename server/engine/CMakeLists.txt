include(${PROJECT_SOURCE_DIR}/cmake/games.cmake)

cutnode_library(cutnode_engine
  SOURCES algorithms.cc catalog.cc engine.cc perspective.cc proving.cc
  DEPS cutnode_classic cutnode_games cutnode_proof)

cutnode_list_games(cutnode_engine
  connect4::Connect4Family
  tree::TreeFamily
  generated::GeneratedFamily)
