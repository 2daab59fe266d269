cutnode_test(classic_test
  SOURCES connect4_test.cc limits_test.cc theory_test.cc trace_test.cc worked_example_test.cc
  DEPS cutnode_engine)
