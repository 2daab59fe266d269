# What rules and notations are written against. Each game has a library of those alone, which the
# proof checker links, and one that adds its knowledge for the search.
cutnode_library(cutnode_rules
  HEADERS fault.h quote.h referee.h source.h words.h ../search/game.h ../search/key.h
          ../search/mate.h ../search/value.h
  SOURCES quote.cc referee.cc
  DEPS cutnode_common absl::function_ref absl::statusor absl::strings fmt::fmt)
cutnode_library(cutnode_games DEPS cutnode_rules cutnode_search)

add_subdirectory(chess)
add_subdirectory(connect4)
add_subdirectory(generated)
add_subdirectory(othello)
add_subdirectory(plugin)
add_subdirectory(tree)
