cutnode_library(cutnode_client_text
  SOURCES display.cc line_reader.cc svg.cc tidy.cc
  DEPS cutnode_common absl::statusor absl::strings fmt::fmt)
