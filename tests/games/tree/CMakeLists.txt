cutnode_test(tree_test SOURCES notation_test.cc random_test.cc refusal_test.cc DEPS cutnode_tree)
