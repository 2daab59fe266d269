cutnode_library(cutnode_engine
  SOURCES books.cc catalog.cc engine.cc job.cc outcome.cc plugin_listing.cc report.cc
          analysis/review.cc analysis/root_moves.cc analysis/selection.cc analysis/skill.cc
  DEPS cutnode_book cutnode_chess cutnode_classic cutnode_games cutnode_plugin cutnode_proof
       cutnode_selective)
set_source_files_properties(plugin_listing.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
cutnode_list_searches(cutnode_engine)
