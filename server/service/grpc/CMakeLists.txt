cutnode_library(cutnode_service_grpc
  SOURCES call.cc credentials.cc endpoint.cc log.cc
  DEPS cutnode_handlers cutnode_service_host gRPC::grpc++ gRPC::grpc++_reflection OpenSSL::Crypto)
target_compile_options(cutnode_service_grpc PRIVATE -O1)
