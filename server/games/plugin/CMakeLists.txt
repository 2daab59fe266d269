cutnode_library(cutnode_plugin_rules
  HEADERS notation.h plugin.h rules_view.h registry.h rules.h text.h variant.h
  SOURCES notation.cc plugin.cc rules_view.cc registry.cc rules.cc variant.cc
  DEPS cutnode_plugin_header cutnode_rules ${CMAKE_DL_LIBS} absl::inlined_vector)

cutnode_library(cutnode_plugin
  SOURCES audit/answers.cc audit/audit.cc audit/conformance.cc game.cc audit/key_check.cc
  DEPS cutnode_games cutnode_plugin_rules Threads::Threads)
