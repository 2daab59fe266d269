set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.81 CONFIG REQUIRED COMPONENTS json)
find_package(OpenSSL REQUIRED)
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)

add_subdirectory(handlers)
add_subdirectory(grpc)
add_subdirectory(http)
add_subdirectory(connect)

add_executable(cutnode-server main.cc plugins.cc server.cc settings.cc table_link.cc)
target_compile_definitions(cutnode-server PRIVATE CUTNODE_VERSION="${PROJECT_VERSION}")
target_compile_options(cutnode-server PRIVATE -O0)
target_include_directories(cutnode-server PRIVATE ..)
target_link_libraries(cutnode-server PRIVATE
  cutnode_service_connect cutnode_service_grpc cutnode_manual OpenSSL::Crypto)
cutnode_loads_plugins(cutnode-server)
