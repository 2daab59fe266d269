cutnode_test(proof_test SOURCES format_test.cc DEPS cutnode_checker)
target_compile_definitions(proof_test
  PRIVATE CUTNODE_PROOF_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
