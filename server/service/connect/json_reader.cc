#include <fmt/core.h>
#include <google/protobuf/duration.pb.h>

#include <algorithm>
#include <bit>
#include <boost/json/basic_parser_impl.hpp>
#include <charconv>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "games/quote.h"
#include "service/connect/json.h"

namespace cutnode::service {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::FieldDescriptor;

// The low three bits of a tag, in protobuf's encoding.
constexpr int kVarintTag = 0;
constexpr int kDoubleTag = 1;
constexpr int kBytesTag = 2;

void AppendVarint(uint64_t number, std::string& bytes) {
  for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
  bytes += static_cast<char>(number);
}

template <class Number>
std::optional<Number> WholeOf(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

// Programs whose numbers are all doubles write 5.0 or 1e+06, which count while they are exact.
template <class Integer>
std::optional<Integer> IntegerOf(std::string_view text) {
  if (const std::optional<Integer> integer = WholeOf<Integer>(text)) return integer;
  const std::optional<double> real = WholeOf<double>(text);
  if (!real || !(std::abs(*real) < 0x1p53) || *real != std::trunc(*real)) return std::nullopt;
  const auto whole = static_cast<int64_t>(*real);
  return std::in_range<Integer>(whole) ? std::optional<Integer>(whole) : std::nullopt;
}

// Seconds with up to nine decimals, and an "s".
std::optional<google::protobuf::Duration> DurationOf(std::string_view text) {
  constexpr size_t kDecimals = 9;
  if (!text.ends_with('s')) return std::nullopt;
  text.remove_suffix(1);
  const int sign = text.starts_with('-') ? -1 : 1;
  if (sign < 0) text.remove_prefix(1);
  const size_t point = std::min(text.find('.'), text.size());
  std::string decimals(text.substr(std::min(point + 1, text.size()), kDecimals + 1));
  if (decimals.size() > kDecimals) return std::nullopt;
  decimals.resize(kDecimals, '0');
  const std::optional<uint64_t> seconds = WholeOf<uint64_t>(text.substr(0, point));
  const std::optional<uint32_t> nanos = WholeOf<uint32_t>(decimals);
  if (!seconds || !nanos || !std::in_range<int64_t>(*seconds)) return std::nullopt;
  google::protobuf::Duration duration;
  duration.set_seconds(sign * static_cast<int64_t>(*seconds));
  duration.set_nanos(sign * static_cast<int32_t>(*nanos));
  return duration;
}

bool IsDuration(const FieldDescriptor& field) {
  return field.message_type() == google::protobuf::Duration::descriptor();
}

std::string Listed(int count, const auto& name_of) {
  std::string names = count > 0 ? name_of(0) : "none";
  for (int index = 1; index < count; ++index) names += ", " + name_of(index);
  return names;
}

// What one value of the field looks like.
std::string Expectation(const FieldDescriptor& field) {
  if (IsDuration(field)) return R"(seconds in quotes, like "2s" or "0.25s")";
  const auto range = []<class Integer>(Integer /*type*/) {
    return fmt::format("a whole number from {} to {}", std::numeric_limits<Integer>::min(),
                       std::numeric_limits<Integer>::max());
  };
  switch (field.cpp_type()) {
    case FieldDescriptor::CPPTYPE_MESSAGE:
      return "an object";
    case FieldDescriptor::CPPTYPE_STRING:
      return "text in quotes";
    case FieldDescriptor::CPPTYPE_BOOL:
      return "true or false";
    case FieldDescriptor::CPPTYPE_INT32:
      return range(int32_t{});
    case FieldDescriptor::CPPTYPE_UINT32:
      return range(uint32_t{});
    case FieldDescriptor::CPPTYPE_UINT64:
      return range(uint64_t{});
    case FieldDescriptor::CPPTYPE_ENUM:
      return "one of " + Listed(field.enum_type()->value_count(),
                                [&](int index) { return field.enum_type()->value(index)->name(); });
    default:
      return "a number";
  }
}

}  // namespace

// Writes the message as Boost.JSON reports the text's parts. Each method gives false to stop.
//
// Only the fields of the message's type are let in, and no request's type holds itself, so that
// bounds the nesting.
// NOLINTBEGIN(readability-identifier-naming): the names are Boost's.
class JsonTranscoder {
 public:
  using Error = boost::json::error_code;
  using Text = boost::json::string_view;

  static constexpr size_t max_array_size = SIZE_MAX;
  static constexpr size_t max_object_size = SIZE_MAX;
  static constexpr size_t max_string_size = SIZE_MAX;
  static constexpr size_t max_key_size = SIZE_MAX;

  explicit JsonTranscoder(const Descriptor& type) : root_(type) {}

  bool on_object_begin(Error& /*error*/) {
    if (!open_.empty()) {
      if (!Fits() || field().message_type() == nullptr || IsDuration(field())) {
        return Mismatch("an object");
      }
      WriteTag(kBytesTag);
    }
    open_.push_back({.type = open_.empty() ? &root_ : field().message_type(),
                     .start = message.size(),
                     .first_given = given_.size()});
    return true;
  }
  bool on_object_end(size_t /*size*/, Error& /*error*/) {
    const Object object = open_.back();
    open_.pop_back();
    given_.resize(object.first_given);
    if (open_.empty()) return true;
    std::string length;
    AppendVarint(message.size() - object.start, length);
    message.insert(object.start, length);
    return Advance();
  }
  bool on_array_begin(Error& /*error*/) {
    if (open_.empty() || Fits()) return Mismatch("a list");
    open_.back().index = 0;
    return true;
  }
  bool on_array_end(size_t /*size*/, Error& /*error*/) {
    open_.back().index.reset();
    return true;
  }

  bool on_key(Text last, size_t /*size*/, Error& /*error*/) {
    return Select(std::string(Whole(last)));
  }
  bool on_string(Text last, size_t /*size*/, Error& /*error*/) { return Scalar(Whole(last), true); }
  // Numbers are read from their text, since Boost's doubles may be off in the last place.
  bool on_int64(int64_t /*value*/, Text last, Error& /*error*/) { return Scalar(Whole(last)); }
  bool on_uint64(uint64_t /*value*/, Text last, Error& /*error*/) { return Scalar(Whole(last)); }
  bool on_double(double /*value*/, Text last, Error& /*error*/) { return Scalar(Whole(last)); }
  bool on_bool(bool value, Error& /*error*/) { return Scalar(value ? "true" : "false"); }
  bool on_null(Error& /*error*/) {
    if (open_.empty() || open_.back().index) return Mismatch("null");
    return true;  // It stands for a field that is absent.
  }

  bool on_key_part(Text part, size_t /*size*/, Error& /*error*/) { return Keep(part); }
  bool on_string_part(Text part, size_t /*size*/, Error& /*error*/) { return Keep(part); }
  bool on_number_part(Text part, Error& /*error*/) { return Keep(part); }
  bool on_comment_part(Text /*part*/, Error& /*error*/) { return true; }
  bool on_comment(Text /*last*/, Error& /*error*/) { return true; }
  bool on_document_begin(Error& /*error*/) { return true; }
  bool on_document_end(Error& /*error*/) { return true; }
  // NOLINTEND(readability-identifier-naming)

  std::string message;
  absl::Status fault;

 private:
  struct Object {
    const Descriptor* type = nullptr;
    size_t start = 0;                        // In `message`.
    size_t first_given = 0;                  // In `given_`.
    const FieldDescriptor* field = nullptr;  // Of the last key.
    std::optional<size_t> index;             // In that field's list, while it is open.
  };

  const FieldDescriptor& field() const { return *open_.back().field; }
  // Whether a single value may stand here.
  bool Fits() const { return !field().is_repeated() || open_.back().index; }

  bool Keep(Text part) {
    parts_.append(part.data(), part.size());
    return true;
  }
  // Valid until the next part is reported.
  std::string_view Whole(Text last) {
    if (parts_.empty()) return {last.data(), last.size()};
    Keep(last);
    whole_ = std::exchange(parts_, {});
    return whole_;
  }

  bool Select(const std::string& key) {
    Object& object = open_.back();
    const Descriptor& type = *object.type;
    object.field = nullptr;
    const FieldDescriptor* named = type.FindFieldByName(key);
    if (named == nullptr) named = type.FindFieldByCamelcaseName(key);
    if (named == nullptr) {
      const auto name_of = [&](int index) { return type.field(index)->json_name(); };
      return Fail(fmt::format("there is no field {}; {} has {}", Quote(key), type.name(),
                              Listed(type.field_count(), name_of)));
    }
    object.field = named;
    if (std::find(given_.begin() + object.first_given, given_.end(), named) != given_.end()) {
      return Fail("it is given twice");
    }
    given_.push_back(named);
    return true;
  }

  bool Scalar(std::string_view text, bool quoted = false) {
    if (!open_.empty() && Fits() && Write(text, quoted)) return Advance();
    return Mismatch(quoted ? Quote(text) : std::string(text.substr(0, 40)));
  }

  // The handlers refuse two fields of one oneof, and a number that its enum lacks.
  bool Write(std::string_view text, bool quoted) {
    switch (field().type()) {
      case FieldDescriptor::TYPE_STRING:
        return quoted && WriteBytes(text);
      case FieldDescriptor::TYPE_BOOL:
        return !quoted && (text == "true" || text == "false") &&
               WriteVarint(std::optional(text == "true"));
      case FieldDescriptor::TYPE_UINT32:
        return WriteVarint(IntegerOf<uint32_t>(text));
      case FieldDescriptor::TYPE_UINT64:
        return WriteVarint(IntegerOf<uint64_t>(text));
      case FieldDescriptor::TYPE_SINT32: {
        const std::optional<int64_t> number = IntegerOf<int32_t>(text);
        return number && WriteVarint(std::optional(*number < 0 ? -2 * *number - 1 : 2 * *number));
      }
      case FieldDescriptor::TYPE_ENUM: {
        if (!quoted) return WriteVarint(IntegerOf<int32_t>(text));
        const auto* value = field().enum_type()->FindValueByName(std::string(text));
        return value != nullptr && WriteVarint(std::optional(value->number()));
      }
      case FieldDescriptor::TYPE_DOUBLE: {
        const std::optional<double> number = WholeOf<double>(text);
        if (!number) return false;
        WriteTag(kDoubleTag);
        const auto bits = std::bit_cast<uint64_t>(*number);
        for (int shift = 0; shift < 64; shift += 8) message += static_cast<char>(bits >> shift);
        return true;
      }
      default: {  // No request has a field of any other type.
        const auto duration = IsDuration(field()) ? DurationOf(text) : std::nullopt;
        return duration && WriteBytes(duration->SerializeAsString());
      }
    }
  }

  void WriteTag(int kind) { AppendVarint(field().number() << 3 | kind, message); }
  template <class Integer>
  bool WriteVarint(std::optional<Integer> number) {
    if (!number) return false;
    WriteTag(kVarintTag);
    AppendVarint(static_cast<uint64_t>(*number), message);
    return true;
  }
  bool WriteBytes(std::string_view bytes) {
    WriteTag(kBytesTag);
    AppendVarint(bytes.size(), message);
    message += bytes;
    return true;
  }

  // After a value.
  bool Advance() {
    if (std::optional<size_t>& index = open_.back().index) ++*index;
    return true;
  }

  bool Mismatch(const std::string& found) {
    if (open_.empty()) return Fail("the request must be a JSON object, not " + found);
    return Fail(fmt::format("give {}, not {}", Fits() ? Expectation(field()) : "a list", found));
  }
  bool Fail(const std::string& why) {
    std::string place;
    for (const Object& object : open_) {
      if (object.field == nullptr) break;
      place += (place.empty() ? "" : ".") + object.field->json_name();
      if (object.index) place += fmt::format("[{}]", *object.index);
    }
    fault = absl::InvalidArgumentError(place.empty() ? why : place + ": " + why);
    return false;
  }

  const Descriptor& root_;
  std::vector<Object> open_;                   // The outermost first.
  std::vector<const FieldDescriptor*> given_;  // The fields of those so far.
  std::string parts_;                          // Of a text that comes in several.
  std::string whole_;
};

struct JsonReader::Parser : boost::json::basic_parser<JsonTranscoder> {
  using basic_parser::basic_parser;
};

JsonReader::JsonReader(const Descriptor& type, std::string json)
    : json_(std::move(json)),
      parser_(std::make_unique<Parser>(boost::json::parse_options(), type)) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (json_.starts_with(kByteOrderMark)) read_ = kByteOrderMark.size();
}

JsonReader::~JsonReader() = default;

absl::StatusOr<bool> JsonReader::Read(size_t bytes) {
  if (read_ == json_.size()) return true;  // An empty text stands for {}.
  const size_t end = read_ + std::min(bytes, json_.size() - read_);
  const bool more = end < json_.size();
  boost::json::error_code error;
  read_ += parser_->write_some(more, &json_[read_], end - read_, error);
  if (!parser_->handler().fault.ok()) return parser_->handler().fault;
  if (!error && read_ == end) return !more;
  if (read_ == json_.size()) {
    return absl::InvalidArgumentError("the request is not valid JSON: it ends too soon");
  }
  return absl::InvalidArgumentError(
      fmt::format("the request is not valid JSON in UTF-8: see byte {}, at {}", read_ + 1,
                  Quote(json_.substr(read_, 100))));
}

std::string JsonReader::TakeMessage() { return std::move(parser_->handler().message); }

}  // namespace cutnode::service
