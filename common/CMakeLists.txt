cutnode_library(cutnode_common
  SOURCES decoder.cc units.cc utf8.cc
  DEPS absl::statusor absl::strings fmt::fmt)
