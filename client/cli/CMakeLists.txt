add_subdirectory(parser)

cutnode_library(cutnode_client_cli
  SOURCES
    columns.cc compare.cc comparison.cc console.cc credentials.cc flags.cc games.cc health.cc
    interrupt.cc json.cc load.cc move_flags.cc play.cc position_flags.cc proof.cc render.cc
    render_moves.cc render_review.cc render_trace.cc review.cc review_plot.cc search_flags.cc
    session.cc show.cc solve.cc solve_file.cc tally.cc trace_flags.cc uci.cc workload_flags.cc
  DEPS
    cutnode_client_load cutnode_client_parser cutnode_client_picture cutnode_client_rpc
    cutnode_client_uci)
target_compile_options(cutnode_client_cli PRIVATE -O1)

add_executable(cutnode main.cc)
target_link_libraries(cutnode PRIVATE cutnode_client_cli)
target_compile_definitions(cutnode PRIVATE CUTNODE_VERSION="${PROJECT_VERSION}")
