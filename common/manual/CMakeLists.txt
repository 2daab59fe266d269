find_package(CLI11 CONFIG REQUIRED)
cutnode_library(cutnode_manual SOURCES manual.cc DEPS CLI11::CLI11 absl::strings fmt::fmt)
# It runs once, and optimizing it would double the time to compile it.
target_compile_options(cutnode_manual PRIVATE -O0)
cutnode_loads_plugins(cutnode_manual)
