cutnode_library(cutnode_client_parser
  SOURCES parser.cc suggestions.cc DEPS absl::statusor absl::strings fmt::fmt)
find_package(CLI11 CONFIG REQUIRED)
target_link_libraries(cutnode_client_parser PRIVATE cutnode_manual)
# It runs once, and optimizing it would double the time to compile it.
target_compile_options(cutnode_client_parser PRIVATE -O0)
