# The oracle and the random trials serve the tests of games and of the engine too.
cutnode_library(cutnode_oracle DEPS cutnode_search GTest::gtest)

cutnode_test(search_test
  SOURCES agreement_test.cc driver_test.cc lab.cc pool_test.cc soundness_test.cc split_test.cc
          table_test.cc toy_tree.cc
  DEPS cutnode_engine cutnode_classic cutnode_oracle)
