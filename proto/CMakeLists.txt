find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)

set(generated ${CMAKE_CURRENT_BINARY_DIR})
set(files
  cutnode/v1/analysis.proto cutnode/v1/book.proto cutnode/v1/position.proto cutnode/v1/proof.proto
  cutnode/v1/search.proto cutnode/v1/service.proto cutnode/v1/trace.proto)

add_library(cutnode_proto STATIC)
protobuf_generate(TARGET cutnode_proto PROTOS ${files} IMPORT_DIRS . PROTOC_OUT_DIR ${generated})
protobuf_generate(
  TARGET cutnode_proto PROTOS cutnode/v1/service.proto IMPORT_DIRS . PROTOC_OUT_DIR ${generated}
  LANGUAGE grpc GENERATE_EXTENSIONS .grpc.pb.h .grpc.pb.cc
  PLUGIN "protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>")
target_include_directories(cutnode_proto SYSTEM PUBLIC ${generated})
target_link_libraries(cutnode_proto PUBLIC protobuf::libprotobuf gRPC::grpc++)
# Generated files define the same private names, so they cannot share a translation unit.
set_target_properties(cutnode_proto PROPERTIES UNITY_BUILD OFF)
target_compile_options(cutnode_proto PRIVATE -w -O1)
