cutnode_test(chess_test
  SOURCES knowledge_test.cc mate_test.cc notation_test.cc play_test.cc rules_test.cc
  DEPS cutnode_engine cutnode_chess cutnode_oracle absl::flat_hash_map)
