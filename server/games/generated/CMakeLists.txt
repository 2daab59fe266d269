cutnode_library(cutnode_generated_rules
  HEADERS node_id.h parameters.h refuse.h rules.h spec_text.h
  SOURCES parameters.cc rules_view.cc rules.cc spec_text.cc
  DEPS cutnode_rules)

cutnode_library(cutnode_generated
  SOURCES family.cc game.cc
  DEPS cutnode_games cutnode_generated_rules)
