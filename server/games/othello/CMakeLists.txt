cutnode_library(cutnode_othello_rules
  HEADERS rules/board.h notation/notation.h rules/rules.h
  SOURCES notation/notation.cc rules_view.cc
  DEPS cutnode_rules)

cutnode_library(cutnode_othello
  SOURCES endgame/knowledge.cc eval/patterns.cc eval/weights.cc family.cc game.cc
          notation/drawing.cc notation/ggf.cc notation/record.cc rules/line_tables.cc
  DEPS cutnode_othello_rules cutnode_games)
cutnode_embed(eval/weights.cc CUTNODE_OTHELLO_WEIGHTS eval/weights.bin)
