find_package(nlohmann_json CONFIG REQUIRED)

# All that cutnode-verify trusts. It can neither include nor link a search, a table or a game's
# knowledge.
cutnode_library(cutnode_checker
  HEADERS checker/checker.h checker/claim.h checker/format.h checker/rules_list.h
          checker/shared_nodes.h checker/strategy.h checker/verification.h
  SOURCES checker/checker.cc checker/format.cc checker/rules_list.cc checker/strategy.cc
          checker/verification.cc
  DEPS cutnode_plugin_rules cutnode_rules)
target_link_libraries(cutnode_checker PRIVATE nlohmann_json::nlohmann_json)
cutnode_list_rules(cutnode_checker)

add_executable(cutnode-verify checker/verify_main.cc)
target_compile_definitions(cutnode-verify PRIVATE CUTNODE_VERSION="${PROJECT_VERSION}")
target_compile_options(cutnode-verify PRIVATE -O1)
target_link_libraries(cutnode-verify PRIVATE cutnode_checker cutnode_manual)
cutnode_loads_plugins(cutnode-verify)

cutnode_library(cutnode_proof
  SOURCES budget.cc builder.cc chooser.cc layout.cc prove.cc proven_nodes.cc
  DEPS cutnode_checker cutnode_common cutnode_selective absl::hash absl::inlined_vector)
