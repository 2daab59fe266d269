find_package(PkgConfig REQUIRED)
pkg_check_modules(RE2 REQUIRED IMPORTED_TARGET re2)

cutnode_library(cutnode_client_formats
  SOURCES column_lines.cc formats.cc ggf.cc grid.cc pgn.cc position_file.cc splitter.cc table.cc
    wthor.cc
  DEPS cutnode_client_text)
target_link_libraries(cutnode_client_formats PRIVATE PkgConfig::RE2)
target_compile_options(cutnode_client_formats PRIVATE -O1)
