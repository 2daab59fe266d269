cutnode_test(book_test
  SOURCES built_in_test.cc file_test.cc search_test.cc
  DEPS cutnode_connect4 cutnode_engine cutnode_generated cutnode_oracle cutnode_tree)
