cutnode_library(cutnode_common
  SOURCES decoder.cc output_file.cc units.cc utf8.cc
  DEPS absl::statusor absl::strings fmt::fmt)

add_subdirectory(manual)
