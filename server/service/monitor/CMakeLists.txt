find_package(nlohmann_json CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(microhttpd REQUIRED IMPORTED_TARGET GLOBAL libmicrohttpd)
find_package(prometheus-cpp CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)

cutnode_library(cutnode_monitor
  SOURCES log.cc metrics.cc page_server.cc
  DEPS cutnode_search cutnode_service_host)
target_link_libraries(cutnode_monitor
  PRIVATE absl::time nlohmann_json::nlohmann_json PkgConfig::microhttpd prometheus-cpp::core
          spdlog::spdlog)
target_compile_options(cutnode_monitor PRIVATE -O1)
