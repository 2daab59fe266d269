cutnode_library(cutnode_engine SOURCES catalog.cc engine.cc perspective.cc DEPS cutnode_games)
target_link_libraries(cutnode_engine
  PRIVATE cutnode_classic cutnode_connect4 cutnode_generated cutnode_tree)
