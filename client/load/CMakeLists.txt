find_package(nlohmann_json CONFIG REQUIRED)

cutnode_library(cutnode_client_load
  SOURCES histogram.cc plot.cc positions.cc report.cc run.cc sender.cc
  DEPS cutnode_client_rpc)
target_link_libraries(cutnode_client_load PRIVATE nlohmann_json::nlohmann_json)
target_compile_options(cutnode_client_load PRIVATE -O1)
