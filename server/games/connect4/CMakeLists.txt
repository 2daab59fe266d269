cutnode_library(cutnode_connect4_rules
  HEADERS board.h lemmas.h lines.h notation/grid.h notation/notation.h rules.h
  SOURCES notation/grid.cc notation/notation.cc rules_view.cc
  DEPS cutnode_rules)

cutnode_library(cutnode_connect4
  SOURCES expansion.cc family.cc notation/drawing.cc notation/players.cc notation/record.cc
  DEPS cutnode_connect4_rules cutnode_games)
# Vectors are passed only between functions that are inlined, so their ABI does not matter.
target_compile_options(cutnode_connect4 PUBLIC -Wno-psabi)
