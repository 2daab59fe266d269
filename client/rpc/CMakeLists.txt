cutnode_library(cutnode_client_rpc
  SOURCES channel.cc check.cc client.cc connection.cc private_server.cc prove.cc retry.cc
    review.cc
  DEPS cutnode_proto cutnode_client_text)
# The time goes in gRPC and protobuf themselves, and this halves the time to compile.
target_compile_options(cutnode_client_rpc PRIVATE -O1)
