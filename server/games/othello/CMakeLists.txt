cutnode_library(cutnode_othello_rules
  HEADERS rules/board.h notation/notation.h rules/rules.h
  SOURCES notation/notation.cc rules_view.cc
  DEPS cutnode_rules)

cutnode_library(cutnode_othello
  SOURCES endgame/knowledge.cc eval/patterns.cc eval/weights.cc family.cc
          notation/drawing.cc notation/ggf.cc notation/record.cc rules/line_tables.cc
  DEPS cutnode_othello_rules cutnode_games)

# ccache cannot see into .incbin, so the file's hash is on the command line too.
set(weights ${CMAKE_CURRENT_SOURCE_DIR}/eval/weights.bin)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${weights})
file(SIZE ${weights} bytes)
file(SHA1 ${weights} hash)
set_property(SOURCE eval/weights.cc PROPERTY COMPILE_DEFINITIONS
  CUTNODE_OTHELLO_WEIGHTS="${weights}" CUTNODE_OTHELLO_WEIGHT_BYTES=${bytes}
  CUTNODE_OTHELLO_WEIGHT_HASH=${hash})
