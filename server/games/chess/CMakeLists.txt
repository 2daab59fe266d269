file(GLOB rules CONFIGURE_DEPENDS rules/*.h)
cutnode_library(cutnode_chess_rules
  HEADERS ${rules} notation/fen.h notation/move_text.h notation/words.h
  SOURCES rules/attacks.cc rules/board.cc rules/moves.cc rules/position.cc rules/possible.cc
          notation/fen.cc notation/move_text.cc rules_view.cc
  DEPS cutnode_rules)

cutnode_library(cutnode_chess
  SOURCES endgame/elementary.cc endgame/initiative.cc endgame/last_moves.cc endgame/syzygy.cc
          endgame/tablebase.cc eval/evaluation.cc eval/exchange.cc eval/network.cc eval/weights.cc
          family.cc game.cc notation/epd.cc notation/pgn.cc notation/record.cc
  DEPS cutnode_chess_rules cutnode_games)
cutnode_embed(eval/network.cc CUTNODE_CHESS_NETWORK eval/network.bin)
find_library(FATHOM_LIBRARY fathom REQUIRED)
target_link_libraries(cutnode_chess PRIVATE ${FATHOM_LIBRARY})
