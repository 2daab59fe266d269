cutnode_test(connect4_test
  SOURCES grid.cc knowledge_test.cc notation_test.cc rules_test.cc solving_test.cc
  DEPS cutnode_engine cutnode_classic cutnode_connect4 cutnode_oracle)
