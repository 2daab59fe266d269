# The part that needs no server, which is fuzzed.
cutnode_library(cutnode_client_uci_text
  HEADERS budget.h commands.h options.h strength.h
  SOURCES budget.cc commands.cc options.cc strength.cc
  DEPS absl::statusor absl::strings fmt::fmt)
target_compile_options(cutnode_client_uci_text PRIVATE -O1)

cutnode_library(cutnode_client_uci
  HEADERS backend.h bridge.h info.h inquiry.h search.h
  SOURCES bridge.cc info.cc inquiry.cc search.cc
  DEPS cutnode_client_rpc cutnode_client_uci_text)
target_compile_options(cutnode_client_uci PRIVATE -O1)
