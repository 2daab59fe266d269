cutnode_library(cutnode_common
  SOURCES decoder.cc units.cc
  DEPS absl::statusor absl::strings fmt::fmt)
