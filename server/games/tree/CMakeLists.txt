find_package(nlohmann_json CONFIG REQUIRED)

cutnode_library(cutnode_tree_rules
  HEADERS graph.h notation/json_reader.h notation/names.h notation/notation.h rules.h
          notation/text_builder.h
  SOURCES graph.cc notation/json_reader.cc notation/names.cc notation/notation.cc rules_view.cc
          notation/text_builder.cc
  DEPS cutnode_rules absl::flat_hash_map absl::flat_hash_set nlohmann_json::nlohmann_json)

cutnode_library(cutnode_tree
  SOURCES family.cc notation/flat_reader.cc game.cc notation/json_writer.cc notation/outline.cc
  DEPS cutnode_games cutnode_tree_rules)
