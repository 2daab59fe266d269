cutnode_library(cutnode_client_text
  SOURCES chess_file.cc display.cc game_file.cc line_reader.cc othello_file.cc output_file.cc
    position_file.cc short_lines.cc svg.cc tidy.cc whole_file.cc
  DEPS cutnode_common absl::statusor absl::strings fmt::fmt)
