find_package(nlohmann_json CONFIG REQUIRED)

cutnode_library(cutnode_tree_rules
  HEADERS graph.h json_reader.h names.h notation.h rules.h text_builder.h
  SOURCES graph.cc json_reader.cc names.cc notation.cc rules_view.cc text_builder.cc
  DEPS cutnode_rules absl::flat_hash_map absl::flat_hash_set nlohmann_json::nlohmann_json)

cutnode_library(cutnode_tree
  SOURCES family.cc flat_reader.cc game.cc json_writer.cc outline.cc
  DEPS cutnode_games cutnode_tree_rules)
