cutnode_test(proof_test
  SOURCES ../games/connect4/grid.cc builder_test.cc checker_test.cc format_test.cc lemmas_test.cc
          strategy_test.cc
  DEPS cutnode_connect4_rules cutnode_engine cutnode_oracle cutnode_proof)
target_compile_definitions(proof_test
  PRIVATE CUTNODE_PROOF_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
