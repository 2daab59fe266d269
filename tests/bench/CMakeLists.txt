find_package(benchmark CONFIG REQUIRED)

add_executable(cutnode_microbench
  connect4_bench.cc generated_bench.cc othello_bench.cc plugin_bench.cc table_bench.cc)
set_target_properties(cutnode_microbench
  PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_link_libraries(cutnode_microbench
  PRIVATE cutnode_connect4 cutnode_generated cutnode_othello cutnode_plugin cutnode_plugin_examples
    benchmark::benchmark_main)
