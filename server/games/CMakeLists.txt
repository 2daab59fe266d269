cutnode_library(cutnode_games SOURCES quote.cc DEPS cutnode_search absl::statusor absl::strings fmt::fmt)

add_subdirectory(connect4)
add_subdirectory(generated)
add_subdirectory(tree)
