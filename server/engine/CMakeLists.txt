cutnode_library(cutnode_engine
  SOURCES algorithms.cc catalog.cc engine.cc perspective.cc proving.cc
  DEPS cutnode_classic cutnode_games cutnode_proof)
target_link_libraries(cutnode_engine PRIVATE cutnode_connect4 cutnode_generated cutnode_tree)
