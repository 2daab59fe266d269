cutnode_library(cutnode_book
  SOURCES built_in.cc library.cc
  DEPS cutnode_book_file cutnode_search)
cutnode_embed(built_in.cc CUTNODE_BOOK connect4.book)
