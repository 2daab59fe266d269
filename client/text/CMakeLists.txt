cutnode_library(cutnode_client_text
  SOURCES display.cc line_reader.cc output_file.cc svg.cc tidy.cc whole_file.cc
  DEPS cutnode_common absl::statusor absl::strings fmt::fmt)
