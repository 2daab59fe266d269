# The messages of gRPC's standard services.
find_path(GRPC_PROTO_DIR grpc/health/v1/health.proto PATH_SUFFIXES share/grpc-proto REQUIRED)
set(generated ${CMAKE_CURRENT_BINARY_DIR})
set(protos grpc/health/v1/health grpc/reflection/v1alpha/reflection)
list(TRANSFORM protos APPEND .proto OUTPUT_VARIABLE inputs)
list(TRANSFORM protos REPLACE ".+" "${generated}/\\0.pb.cc" OUTPUT_VARIABLE outputs)
add_custom_command(OUTPUT ${outputs}
  COMMAND protobuf::protoc --proto_path=${GRPC_PROTO_DIR} --cpp_out=${generated} ${inputs})
add_library(cutnode_standard_proto STATIC ${outputs})
target_include_directories(cutnode_standard_proto SYSTEM PUBLIC ${generated})
target_link_libraries(cutnode_standard_proto PUBLIC protobuf::libprotobuf)
set_target_properties(cutnode_standard_proto PROPERTIES UNITY_BUILD OFF)
target_compile_options(cutnode_standard_proto PRIVATE -w -O0)

cutnode_library(cutnode_service_grpc
  SOURCES call.cc endpoint.cc log.cc standard_services.cc
  DEPS cutnode_handlers cutnode_standard_proto gRPC::grpc++)
target_compile_options(cutnode_service_grpc PRIVATE -O1)
