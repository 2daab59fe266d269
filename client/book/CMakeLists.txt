cutnode_library(cutnode_client_book
  SOURCES build.cc check.cc graph.cc journal.cc solving.cc
  DEPS cutnode_book_file cutnode_client_rpc cutnode_client_text absl::flat_hash_map)
target_compile_options(cutnode_client_book PRIVATE -O1)
