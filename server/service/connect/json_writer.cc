#include <fmt/format.h>
#include <google/protobuf/arena.h>
#include <google/protobuf/message.h>

#include <boost/json/serialize.hpp>
#include <cmath>

#include "absl/strings/escaping.h"
#include "service/connect/json.h"

namespace cutnode::service {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

void WriteObject(const Message& message, std::string& json);

std::string JsonNumber(double number) {
  if (std::isfinite(number)) return fmt::to_string(number);
  return std::isnan(number) ? R"("NaN")" : number > 0 ? R"("Infinity")" : R"("-Infinity")";
}

// The field's value, or that at `index` if it is repeated. No answer holds a map or a well-known
// type, which have forms of their own.
void WriteValue(const Message& message, const FieldDescriptor& field, int index,
                std::string& json) {
  using google::protobuf::Reflection;
  const auto get = [&](auto single, auto repeated) -> decltype(auto) {
    const Reflection& fields = *message.GetReflection();
    return field.is_repeated() ? (fields.*repeated)(message, &field, index)
                               : (fields.*single)(message, &field);
  };
  // A double cannot hold every 64-bit number, so those are in quotes.
  const auto quoted = [](const auto& value) { return fmt::format("\"{}\"", value); };
  switch (field.cpp_type()) {
    case FieldDescriptor::CPPTYPE_MESSAGE:
      return WriteObject(field.is_repeated()
                             ? message.GetReflection()->GetRepeatedMessage(message, &field, index)
                             : message.GetReflection()->GetMessage(message, &field),
                         json);
    case FieldDescriptor::CPPTYPE_STRING: {
      const std::string text = get(&Reflection::GetString, &Reflection::GetRepeatedString);
      json += field.type() == FieldDescriptor::TYPE_BYTES ? quoted(absl::Base64Escape(text))
                                                          : JsonString(text);
      return;
    }
    case FieldDescriptor::CPPTYPE_ENUM: {
      const int number = get(&Reflection::GetEnumValue, &Reflection::GetRepeatedEnumValue);
      const auto* named = field.enum_type()->FindValueByNumber(number);
      json += named != nullptr ? quoted(named->name()) : fmt::to_string(number);
      return;
    }
    case FieldDescriptor::CPPTYPE_BOOL:
      json += get(&Reflection::GetBool, &Reflection::GetRepeatedBool) ? "true" : "false";
      return;
    case FieldDescriptor::CPPTYPE_INT32:
      json += fmt::to_string(get(&Reflection::GetInt32, &Reflection::GetRepeatedInt32));
      return;
    case FieldDescriptor::CPPTYPE_UINT32:
      json += fmt::to_string(get(&Reflection::GetUInt32, &Reflection::GetRepeatedUInt32));
      return;
    case FieldDescriptor::CPPTYPE_INT64:
      json += quoted(get(&Reflection::GetInt64, &Reflection::GetRepeatedInt64));
      return;
    case FieldDescriptor::CPPTYPE_UINT64:
      json += quoted(get(&Reflection::GetUInt64, &Reflection::GetRepeatedUInt64));
      return;
    case FieldDescriptor::CPPTYPE_FLOAT:
      json += JsonNumber(get(&Reflection::GetFloat, &Reflection::GetRepeatedFloat));
      return;
    case FieldDescriptor::CPPTYPE_DOUBLE:
      json += JsonNumber(get(&Reflection::GetDouble, &Reflection::GetRepeatedDouble));
      return;
  }
}

void WriteObject(const Message& message, std::string& json) {
  const google::protobuf::Descriptor& type = *message.GetDescriptor();
  const google::protobuf::Reflection& fields = *message.GetReflection();
  json += '{';
  for (int number = 0; number < type.field_count(); ++number) {
    const FieldDescriptor& field = *type.field(number);
    if (field.has_presence() && !fields.HasField(message, &field)) continue;
    json.append(json.back() == '{' ? "\"" : ",\"").append(field.json_name()).append("\":");
    if (!field.is_repeated()) {
      WriteValue(message, field, 0, json);
      continue;
    }
    json += '[';
    for (int index = 0, size = fields.FieldSize(message, &field); index < size; ++index) {
      if (index > 0) json += ',';
      WriteValue(message, field, index, json);
    }
    json += ']';
  }
  json += '}';
}

}  // namespace

absl::StatusOr<std::string> ToJson(const google::protobuf::Descriptor& type,
                                   const std::string& message) {
  google::protobuf::Arena arena;
  Message& parsed =
      *google::protobuf::MessageFactory::generated_factory()->GetPrototype(&type)->New(&arena);
  if (!parsed.ParseFromString(message)) {
    return absl::InternalError("the answer has a text that is not UTF-8");
  }
  std::string json;
  WriteObject(parsed, json);
  return json;
}

std::string JsonString(std::string_view text) {
  return boost::json::serialize(boost::json::string_view(text));
}

}  // namespace cutnode::service
