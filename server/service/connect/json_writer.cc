#include <google/protobuf/util/json_util.h>
#include <google/protobuf/util/type_resolver_util.h>

#include <boost/json/serialize.hpp>

#include "service/connect/json.h"

namespace cutnode::service {

absl::StatusOr<std::string> ToJson(const google::protobuf::Descriptor& type,
                                   const std::string& message) {
  namespace util = google::protobuf::util;
  static util::TypeResolver* const resolver = util::NewTypeResolverForDescriptorPool(
      "cutnode", google::protobuf::DescriptorPool::generated_pool());
  util::JsonPrintOptions options;
  options.always_print_primitive_fields = true;
  std::string json;
  const auto status =
      util::BinaryToJsonString(resolver, "cutnode/" + type.full_name(), message, &json, options);
  if (!status.ok()) return absl::InternalError(status.ToString());
  return json;
}

std::string JsonString(std::string_view text) {
  return boost::json::serialize(boost::json::string_view(text));
}

}  // namespace cutnode::service
