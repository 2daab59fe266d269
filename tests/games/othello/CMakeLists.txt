cutnode_test(othello_test
  SOURCES knowledge_test.cc notation_test.cc rules_test.cc solving_test.cc
  DEPS cutnode_engine cutnode_classic cutnode_othello cutnode_oracle)
