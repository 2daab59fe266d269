#include "service/handlers/envelope.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "common/units.h"
#include "games/reading_limit.h"
#include "google/protobuf/io/coded_stream.h"

namespace cutnode::service {
namespace {

// The low three bits of a tag, in protobuf's encoding.
enum WireType : uint8_t { kVarint, kFixed64, kLengthDelimited, kGroupStart, kGroupEnd, kFixed32 };

constexpr int kPositionField = 1;
// Enough for 1,000 moves with the longest names.
constexpr size_t kMaxRestBytes = size_t{256} << 10;

absl::Status MalformedError() {
  return absl::InvalidArgumentError(
      "the message is not valid protobuf, or has a string that is not UTF-8");
}

}  // namespace

absl::StatusOr<Field> TakeField(std::string_view& message) {
  google::protobuf::io::CodedInputStream input(reinterpret_cast<const uint8_t*>(message.data()),
                                               static_cast<int>(message.size()));
  Field field;
  int open_groups = 0;
  do {
    const uint32_t tag = input.ReadTag();
    const uint32_t type = tag & 7;
    field.number = static_cast<int>(tag >> 3);
    uint64_t varint = 0;
    int length = type == kFixed64 ? 8 : type == kFixed32 ? 4 : 0;
    open_groups += type == kGroupStart ? 1 : type == kGroupEnd ? -1 : 0;
    if (field.number == 0 || type > kFixed32 || open_groups < 0 ||
        (type == kVarint && !input.ReadVarint64(&varint)) ||
        (type == kLengthDelimited && !input.ReadVarintSizeAsInt(&length)) || !input.Skip(length)) {
      return MalformedError();
    }
    if (type == kLengthDelimited && open_groups == 0) {
      field.payload = message.substr(input.CurrentPosition() - length, length);
    }
  } while (open_groups > 0);
  field.whole = message.substr(0, input.CurrentPosition());
  message.remove_prefix(field.whole.size());
  return field;
}

absl::Status SplitMessage(std::string_view message, google::protobuf::MessageLite& rest,
                          absl::FunctionRef<bool(int, std::string_view)> take) {
  std::string left;
  while (!message.empty()) {
    if (absl::Status status = ReadingLimit::Poll(); !status.ok()) return status;
    const absl::StatusOr<Field> field = TakeField(message);
    if (!field.ok()) return field.status();
    if (field->payload && take(field->number, *field->payload)) continue;
    if (left.size() + field->whole.size() > kMaxRestBytes) {
      return absl::InvalidArgumentError(
          fmt::format("all but a text or a tree must fit in the limit of {}; send fewer moves",
                      FormatBytes(kMaxRestBytes)));
    }
    left += field->whole;
  }
  return rest.ParseFromString(left) ? absl::OkStatus() : MalformedError();
}

absl::StatusOr<Positions> Positions::OfBatch(std::string_view request,
                                             google::protobuf::MessageLite& rest) {
  Positions positions;
  absl::Status status = SplitMessage(request, rest, [&](int number, std::string_view bytes) {
    if (number != kPositionField) return false;
    positions.largest_bytes_ = std::max(positions.largest_bytes_, bytes.size());
    return ++positions.size_ <= kMaxBatch;
  });
  if (positions.size_ > kMaxBatch) {
    return absl::InvalidArgumentError(
        fmt::format("positions: a batch is limited to {} positions; send it in parts", kMaxBatch));
  }
  if (!status.ok()) return status;
  positions.unread_ = request;
  positions.FindFront();
  return positions;
}

absl::StatusOr<Positions> Positions::OfSingle(std::string_view request,
                                              google::protobuf::MessageLite& rest) {
  absl::StatusOr<Positions> positions = OfBatch(request, rest);
  if (!positions.ok() || positions->size() == 1) return positions;
  return absl::InvalidArgumentError(
      "position: give exactly one, such as {game: \"connect4\", text: \"4453\"}");
}

void Positions::Pop() {
  --size_;
  FindFront();
}

// The fields have been read once before, and are sound.
void Positions::FindFront() {
  while (!unread_.empty()) {
    const Field field = *TakeField(unread_);
    if (field.number != kPositionField || !field.payload) continue;
    front_ = *field.payload;
    return;
  }
}

}  // namespace cutnode::service
