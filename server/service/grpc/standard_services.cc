#include "service/grpc/standard_services.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/descriptor.pb.h>

#include <set>

#include "grpc/health/v1/health.pb.h"
#include "grpc/reflection/v1alpha/reflection.pb.h"
#include "service/handlers/methods.h"

namespace cutnode::service {
namespace {

using google::protobuf::FileDescriptor;
using grpc::health::v1::HealthCheckResponse;
using Question = grpc::reflection::v1alpha::ServerReflectionRequest;
using Reply = grpc::reflection::v1alpha::ServerReflectionResponse;

absl::Status NotProtobufError() {
  return absl::InvalidArgumentError("the message is not valid protobuf");
}

std::string HealthResponseOf(HealthCheckResponse::ServingStatus status) {
  HealthCheckResponse response;
  response.set_status(status);
  return response.SerializeAsString();
}

void SetError(Reply& reply, absl::StatusCode code, const char* message) {
  reply.mutable_error_response()->set_error_code(static_cast<int>(code));
  reply.mutable_error_response()->set_error_message(message);
}

// With all that it imports.
void AddFile(const FileDescriptor& file, std::set<const FileDescriptor*>& added, Reply& reply) {
  if (!added.insert(&file).second) return;
  google::protobuf::FileDescriptorProto proto;
  file.CopyTo(&proto);
  reply.mutable_file_descriptor_response()->add_file_descriptor_proto(proto.SerializeAsString());
  for (int index = 0; index < file.dependency_count(); ++index) {
    AddFile(*file.dependency(index), added, reply);
  }
}

void SetFile(const FileDescriptor* file, const char* otherwise, Reply& reply) {
  if (file == nullptr) return SetError(reply, absl::StatusCode::kNotFound, otherwise);
  std::set<const FileDescriptor*> added;
  AddFile(*file, added, reply);
}

}  // namespace

absl::Status ReadHealthRequest(const std::string& request) {
  grpc::health::v1::HealthCheckRequest read;
  if (!read.ParseFromString(request)) return NotProtobufError();
  if (read.service().empty() || read.service() == kServiceName) return absl::OkStatus();
  return absl::NotFoundError("there is no such service");
}

std::string HealthResponse(bool serving) {
  return HealthResponseOf(serving ? HealthCheckResponse::SERVING
                                  : HealthCheckResponse::NOT_SERVING);
}

std::string UnknownServiceResponse() {
  return HealthResponseOf(HealthCheckResponse::SERVICE_UNKNOWN);
}

absl::StatusOr<std::string> AnswerReflection(const std::string& request) {
  Reply reply;
  Question& question = *reply.mutable_original_request();
  if (!question.ParseFromString(request)) return NotProtobufError();
  reply.set_valid_host(question.host());
  const auto& pool = *google::protobuf::DescriptorPool::generated_pool();
  switch (question.message_request_case()) {
    case Question::kListServices:
      for (const std::string_view name : {kServiceName,
                                          {"grpc.health.v1.Health"},
                                          {"grpc.reflection.v1alpha.ServerReflection"}}) {
        reply.mutable_list_services_response()->add_service()->set_name(std::string(name));
      }
      break;
    case Question::kFileByFilename:
      SetFile(pool.FindFileByName(question.file_by_filename()), "there is no such file", reply);
      break;
    case Question::kFileContainingSymbol:
      SetFile(pool.FindFileContainingSymbol(question.file_containing_symbol()),
              "there is no such symbol", reply);
      break;
    case Question::kFileContainingExtension:
      SetFile(nullptr, "no type here is extended", reply);
      break;
    case Question::kAllExtensionNumbersOfType:
      if (const std::string& type = question.all_extension_numbers_of_type();
          pool.FindMessageTypeByName(type) != nullptr) {
        reply.mutable_all_extension_numbers_response()->set_base_type_name(type);
      } else {
        SetError(reply, absl::StatusCode::kNotFound, "there is no such type");
      }
      break;
    default:
      SetError(reply, absl::StatusCode::kUnimplemented, "the request asks for nothing known");
  }
  return reply.SerializeAsString();
}

}  // namespace cutnode::service
