find_package(ZLIB REQUIRED)

cutnode_library(cutnode_book_file
  SOURCES book_file.cc
  DEPS absl::function_ref absl::statusor fmt::fmt ZLIB::ZLIB)
