cutnode_library(cutnode_othello_training SOURCES ceiling.cc fit.cc self_play.cc DEPS cutnode_othello)
add_executable(train-othello train.cc)
set_target_properties(train-othello PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tools)
find_package(CLI11 CONFIG REQUIRED)
target_link_libraries(train-othello PRIVATE cutnode_othello_training cutnode_common CLI11::CLI11)
target_compile_options(train-othello PRIVATE -O1)  # Its time is spent in the libraries.
