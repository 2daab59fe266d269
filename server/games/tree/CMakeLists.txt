find_package(nlohmann_json CONFIG REQUIRED)

cutnode_library(cutnode_tree
  SOURCES family.cc flat_reader.cc game.cc graph.cc json_reader.cc json_writer.cc names.cc
          outline.cc text_builder.cc
  DEPS cutnode_games absl::flat_hash_map absl::flat_hash_set nlohmann_json::nlohmann_json)
