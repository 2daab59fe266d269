find_package(nlohmann_json CONFIG REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)

cutnode_library(cutnode_monitor
  SOURCES log.cc metrics.cc
  DEPS cutnode_search absl::status)
target_link_libraries(cutnode_monitor
  PRIVATE absl::time nlohmann_json::nlohmann_json prometheus-cpp::core spdlog::spdlog)
target_compile_options(cutnode_monitor PRIVATE -O1)
