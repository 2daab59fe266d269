cutnode_library(cutnode_common SOURCES units.cc DEPS absl::statusor absl::strings fmt::fmt)
