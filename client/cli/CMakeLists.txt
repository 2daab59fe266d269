add_subdirectory(parser)

cutnode_library(cutnode_client_cli
  SOURCES
    console.cc credentials.cc interrupt.cc line_editor.cc session.cc
    commands/book.cc commands/compare.cc commands/games.cc commands/health.cc commands/load.cc
    commands/play.cc commands/review.cc commands/show.cc commands/solve.cc commands/solve_file.cc
    commands/tally.cc commands/uci.cc commands/web.cc
    flags/position.cc flags/proof.cc flags/search.cc flags/trace.cc flags/values.cc
    flags/workload.cc
    render/board.cc render/chess.cc render/columns.cc render/comparison.cc render/json.cc
    render/result.cc render/review.cc render/review_pgn.cc render/trace.cc
  DEPS
    cutnode_client_book cutnode_client_formats cutnode_client_load cutnode_client_parser
    cutnode_client_picture cutnode_client_rpc cutnode_client_uci)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBEDIT REQUIRED IMPORTED_TARGET libedit)
target_link_libraries(cutnode_client_cli PRIVATE PkgConfig::LIBEDIT)
target_compile_options(cutnode_client_cli PRIVATE -O1)

find_package(OpenSSL REQUIRED COMPONENTS Crypto)
add_executable(cutnode main.cc)
target_link_libraries(cutnode PRIVATE cutnode_client_cli OpenSSL::Crypto)
target_compile_definitions(cutnode PRIVATE CUTNODE_VERSION="${PROJECT_VERSION}")
