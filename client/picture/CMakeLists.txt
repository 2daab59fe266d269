cutnode_library(cutnode_client_picture
  SOURCES dot.cc graphviz.cc traced_tree.cc
  DEPS cutnode_proto cutnode_client_text absl::cleanup)
target_compile_options(cutnode_client_picture PRIVATE -O1)
