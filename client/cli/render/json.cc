#include "client/cli/render/json.h"

#include <fmt/core.h>
#include <google/protobuf/util/json_util.h>
#include <google/protobuf/wrappers.pb.h>

#include "client/text/display.h"

namespace cutnode::client {

std::string ToJson(const google::protobuf::Message& message) {
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  options.always_print_primitive_fields = true;
  std::string json;
  const auto status = google::protobuf::util::MessageToJsonString(message, &json, options);
  return status.ok() ? json : ErrorJson(0, absl::InternalError(status.ToString()));
}

std::string ErrorJson(int64_t line, const absl::Status& error) {
  google::protobuf::StringValue message;  // Its JSON is a plain string.
  message.set_value(Printable(std::string(error.message())));
  return fmt::format(R"({{"line": {}, "error": {{"code": "{}", "message": {}}}}})", line,
                     absl::StatusCodeToString(error.code()), ToJson(message));
}

}  // namespace cutnode::client
