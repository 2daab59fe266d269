#include "proof/checker/format.h"

#include <fmt/format.h>

#include <utility>

namespace cutnode::proof {
namespace {

constexpr int kMaxNumberBytes = 5;

// A node's number is move:32 mirrored:1 last:1 kind:2. Version 1 has no bit for `mirrored`.
constexpr uint64_t kKindMask = 3;
constexpr uint64_t kLastBit = 4;
constexpr uint64_t kMirroredBit = 8;
constexpr int MoveShift(Version version) { return version == Version::kPlain ? 3 : 4; }

// The bits that say which ends a claim has.
constexpr uint64_t kHasLower = 1;
constexpr uint64_t kHasUpper = 2;

void AppendNumber(uint64_t number, std::string& out) {
  for (; number >= 0x80; number >>= 7) out += static_cast<char>(number | 0x80);
  out += static_cast<char>(number);
}

std::optional<uint64_t> ReadNumber(std::string_view bytes, size_t& offset) {
  uint64_t number = 0;
  for (int place = 0; place < kMaxNumberBytes && offset < bytes.size(); ++place) {
    const auto byte = static_cast<uint8_t>(bytes[offset++]);
    number |= uint64_t{byte & 0x7fU} << 7 * place;
    if (byte < 0x80) return number;
  }
  return std::nullopt;
}

void AppendScore(Value score, std::string& out) {
  AppendNumber(score >= 0 ? 2 * score : -2 * score - 1, out);
}

// Reads the fields in turn. After the first fault it keeps that, and gives empty fields.
class FieldReader {
 public:
  explicit FieldReader(std::string_view fields) : fields_(fields) {}

  const absl::Status& status() const { return status_; }
  size_t unread() const { return fields_.size() - offset_; }

  template <class... Args>
  void Refuse(fmt::format_string<Args...> message, Args&&... args) {
    status_.Update(absl::InvalidArgumentError(fmt::format(message, std::forward<Args>(args)...)));
    offset_ = fields_.size();
  }

  uint64_t Number(std::string_view field) {
    if (const std::optional<uint64_t> number = ReadNumber(fields_, offset_)) return *number;
    Refuse("the file is {} in its {}", unread() == 0 ? "cut short" : "damaged", field);
    return 0;
  }

  Value Score() {
    const auto number = static_cast<Value>(Number("claim"));
    if (number > Value{UINT32_MAX}) Refuse("the file is damaged: its claim passes 32 bits");
    return number % 2 == 0 ? number / 2 : -(number + 1) / 2;
  }

  std::string_view Bytes(std::string_view field) {
    const uint64_t length = Number(field);
    if (length > unread()) {
      Refuse("the file is cut short: its {} has {} of {} bytes", field, unread(), length);
      return {};
    }
    return fields_.substr(std::exchange(offset_, offset_ + length), length);
  }

 private:
  std::string_view fields_;
  size_t offset_ = 0;
  absl::Status status_;
};

}  // namespace

absl::StatusOr<Proof> ReadProof(std::string_view file) {
  if (!file.starts_with(kMagic)) {
    if (file.empty()) return absl::InvalidArgumentError("the file is empty");
    return absl::InvalidArgumentError(
        kMagic.starts_with(file) ? "the file is cut short in its signature"
                                 : "this is no proof file, or it was changed by a copy as text");
  }
  FieldReader fields(file.substr(kMagic.size()));
  const uint64_t version = fields.Number("version");
  if (version != 1 && version != 2) {
    fields.Refuse("the file is of version {}, and this program reads 1 and 2; use a newer one",
                  version);
  }
  Proof proof{.game = fields.Bytes("game"),
              .position = fields.Bytes("position"),
              .version = static_cast<Version>(version)};
  const uint64_t ends = fields.Number("claim");
  if (ends == 0 || ends > (kHasLower | kHasUpper))
    fields.Refuse("the file is damaged in its claim");
  if ((ends & kHasLower) != 0) proof.claim.lower = fields.Score();
  if ((ends & kHasUpper) != 0) proof.claim.upper = fields.Score();
  proof.graph = fields.Bytes("graph");
  if (fields.unread() > 0) {
    fields.Refuse("the file is too long: the proof ends after {} of its {} bytes",
                  file.size() - fields.unread(), file.size());
  }
  if (!fields.status().ok()) return fields.status();
  return proof;
}

std::string WriteHeader(const Proof& proof) {
  std::string header(kMagic);
  AppendNumber(static_cast<uint64_t>(proof.version), header);
  for (const std::string_view text : {proof.game, proof.position}) {
    AppendNumber(text.size(), header);
    header += text;
  }
  const bool has_lower = proof.claim.lower > -kInfinity;
  const bool has_upper = proof.claim.upper < kInfinity;
  AppendNumber((has_lower ? kHasLower : 0) | (has_upper ? kHasUpper : 0), header);
  if (has_lower) AppendScore(proof.claim.lower, header);
  if (has_upper) AppendScore(proof.claim.upper, header);
  AppendNumber(proof.graph.size(), header);
  return header;
}

void AppendNode(const Node& node, std::string& graph, Version version) {
  AppendNumber(uint64_t{node.move} << MoveShift(version) | (node.mirrored ? kMirroredBit : 0) |
                   (node.last ? kLastBit : 0) | static_cast<uint64_t>(node.kind),
               graph);
  if (node.kind == Kind::kLink) AppendNumber(node.distance, graph);
}

void MarkShared(size_t offset, std::string& graph) {
  graph[offset] =
      static_cast<char>((graph[offset] & ~kKindMask) | static_cast<uint64_t>(Kind::kShared));
}

std::optional<Node> ReadNode(std::string_view graph, size_t& offset, Version version) {
  const std::optional<uint64_t> number = ReadNumber(graph, offset);
  if (!number) return std::nullopt;
  Node node{.move = static_cast<Move>(*number >> MoveShift(version)),
            .kind = static_cast<Kind>(*number & kKindMask),
            .last = (*number & kLastBit) != 0,
            .mirrored = version != Version::kPlain && (*number & kMirroredBit) != 0};
  if (node.kind == Kind::kLink) {
    const std::optional<uint64_t> distance = ReadNumber(graph, offset);
    if (!distance) return std::nullopt;
    node.distance = *distance;
  }
  return node;
}

}  // namespace cutnode::proof
