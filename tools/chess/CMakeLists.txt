add_executable(train-chess fit_network.cc fit_terms.cc sample.cc self_play.cc train.cc)
set_target_properties(train-chess PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tools)
find_package(CLI11 CONFIG REQUIRED)
target_link_libraries(train-chess PRIVATE cutnode_chess cutnode_common CLI11::CLI11)
target_compile_options(train-chess PRIVATE -fno-math-errno)  # So that square roots are vectorised.
