if(CUTNODE_RPC)
  cutnode_test(client_test
    SOURCES check_test.cc chess_file_test.cc histogram_test.cc line_reader_test.cc
      othello_file_test.cc short_lines_test.cc tidy_test.cc uci_test.cc
    DEPS cutnode_client_formats cutnode_client_load cutnode_client_uci)
endif()
