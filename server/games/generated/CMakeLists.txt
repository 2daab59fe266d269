cutnode_library(cutnode_generated
  SOURCES family.cc game.cc parameters.cc rules.cc spec_text.cc
  DEPS cutnode_games)
