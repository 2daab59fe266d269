# What rules and notations are written against. Each game has a library of those alone, which the
# proof checker links, and one that adds its knowledge for the search.
cutnode_library(cutnode_rules
  HEADERS diagram.h fault.h quote.h reading_limit.h rules_view.h source.h words.h ../search/game.h
          ../search/key.h ../search/selective/mate.h ../search/value.h
  SOURCES quote.cc rules_view.cc words.cc
  DEPS cutnode_common absl::function_ref absl::statusor absl::strings fmt::fmt)
cutnode_library(cutnode_games SOURCES pgn.cc DEPS cutnode_rules cutnode_selective)

add_subdirectory(plugin)
cutnode_add_games(
  connect4::Connect4Family
  othello::OthelloFamily
  chess::ChessFamily
  tree::TreeFamily
  generated::GeneratedFamily)
