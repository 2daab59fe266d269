cutnode_library(cutnode_connect4 SOURCES expansion.cc family.cc notation.cc DEPS cutnode_games)
# Vectors are passed only between functions that are inlined, so their ABI does not matter.
target_compile_options(cutnode_connect4 PRIVATE -Wno-psabi)
