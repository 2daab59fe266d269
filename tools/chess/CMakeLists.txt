add_executable(train-chess fit.cc self_play.cc train.cc)
set_target_properties(train-chess PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tools)
find_package(CLI11 CONFIG REQUIRED)
target_link_libraries(train-chess PRIVATE cutnode_chess CLI11::CLI11)
