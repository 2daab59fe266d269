# The libFuzzer programs, which `cmake --preset fuzz` builds and tests/fuzz/run runs.

function(cutnode_fuzzer name library)
  if(CUTNODE_SANITIZE MATCHES fuzzer)
    add_executable(${name}_fuzzer ${name}_fuzzer.cc)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  else()
    # Never built, but known to the linter.
    add_library(${name}_fuzzer OBJECT EXCLUDE_FROM_ALL ${name}_fuzzer.cc)
  endif()
  target_link_libraries(${name}_fuzzer PRIVATE ${library})
endfunction()

cutnode_fuzzer(connect4 cutnode_engine)
cutnode_fuzzer(flat_tree cutnode_engine)
cutnode_fuzzer(generator cutnode_engine)
cutnode_fuzzer(proof cutnode_checker)
cutnode_fuzzer(tokens cutnode_service_core)
cutnode_fuzzer(tree_json cutnode_engine)
cutnode_fuzzer(units cutnode_common)
if(CUTNODE_RPC)
  cutnode_fuzzer(chess_file cutnode_client_text)
  cutnode_fuzzer(request cutnode_handlers)
endif()
