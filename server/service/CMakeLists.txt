find_package(CLI11 CONFIG REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)

add_subdirectory(handlers)

cutnode_library(cutnode_service
  SOURCES call.cc credentials.cc endpoint.cc grpc_log.cc pollers.cc server.cc
  DEPS cutnode_handlers gRPC::grpc++ gRPC::grpc++_reflection OpenSSL::Crypto)
target_compile_options(cutnode_service PRIVATE -O1)

add_executable(cutnode-server flags.cc main.cc plugins.cc)
target_compile_definitions(cutnode-server PRIVATE CUTNODE_VERSION="${PROJECT_VERSION}")
target_compile_options(cutnode-server PRIVATE -O0)
target_link_libraries(cutnode-server PRIVATE cutnode_service CLI11::CLI11)
