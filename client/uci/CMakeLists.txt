cutnode_library(cutnode_client_uci
  SOURCES bridge.cc budget.cc commands.cc info.cc inquiry.cc options.cc search.cc
  DEPS cutnode_client_rpc)
target_compile_options(cutnode_client_uci PRIVATE -O1)
