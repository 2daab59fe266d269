find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

# All that cutnode-verify trusts. It can neither include nor link a search, a table or a game's
# knowledge.
cutnode_library(cutnode_checker
  HEADERS checker.h claim.h format.h referees.h shared_nodes.h strategy.h verification.h
  SOURCES checker.cc format.cc referees.cc strategy.cc verification.cc
  DEPS cutnode_plugin_rules cutnode_rules)
target_link_libraries(cutnode_checker PRIVATE
  cutnode_chess_rules cutnode_connect4_rules cutnode_generated_rules cutnode_othello_rules
  cutnode_tree_rules nlohmann_json::nlohmann_json)

add_executable(cutnode-verify verify_main.cc)
target_compile_definitions(cutnode-verify PRIVATE CUTNODE_VERSION="${PROJECT_VERSION}")
target_compile_options(cutnode-verify PRIVATE -O1)
target_link_libraries(cutnode-verify PRIVATE cutnode_checker CLI11::CLI11)

cutnode_library(cutnode_proof
  SOURCES builder.cc chooser.cc prove.cc proven_nodes.cc
  DEPS cutnode_checker cutnode_common cutnode_search absl::cleanup absl::flat_hash_set)
