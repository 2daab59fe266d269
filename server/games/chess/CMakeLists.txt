cutnode_library(cutnode_chess_rules
  HEADERS attacks.h bitboard.h board.h fen.h move.h move_text.h moves.h position.h possible.h
          referee.h rules.h words.h
  SOURCES attacks.cc board.cc fen.cc move_text.cc moves.cc position.cc possible.cc referee.cc
  DEPS cutnode_rules)

cutnode_library(cutnode_chess
  SOURCES epd.cc evaluation.cc exchange.cc family.cc game.cc pgn.cc record.cc weights.cc
  DEPS cutnode_chess_rules cutnode_games)
