cutnode_library(cutnode_client_formats
  SOURCES chess_file.cc game_file.cc othello_file.cc position_file.cc short_lines.cc
  DEPS cutnode_client_text)
