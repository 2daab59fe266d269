#include "common/book/book_file.h"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cassert>
#include <filesystem>
#include <fstream>
#include <ranges>
#include <system_error>

namespace cutnode::book {
namespace {

constexpr std::string_view kMagic = "cutnode book\n";
constexpr uint64_t kVersion = 1;
// A look-up decodes half a block. At this size that is as quick as finding the block.
constexpr size_t kBlockEntries = 32;
constexpr size_t kWordBytes = 4;

void PutNumber(uint64_t number, std::string& out) {
  for (; number >= 0x80; number >>= 7) out += static_cast<char>(number | 0x80);
  out += static_cast<char>(number);
}

void PutWord(uint32_t word, std::string& out) {
  for (size_t byte = 0; byte < kWordBytes; ++byte) out += static_cast<char>(word >> 8 * byte);
}

uint32_t WordAt(std::string_view bytes, size_t offset) {
  uint32_t word = 0;
  for (size_t byte = 0; byte < kWordBytes; ++byte) {
    word |= uint32_t{static_cast<uint8_t>(bytes[offset + byte])} << 8 * byte;
  }
  return word;
}

// Takes bytes from the front. Once it has failed, all that it gives is 0 or empty.
class Input {
 public:
  explicit Input(std::string_view bytes) : rest_(bytes) {}

  bool ok() const { return ok_; }
  std::string_view rest() const { return rest_; }

  uint64_t Number(uint64_t most) {
    constexpr int kMostBits = 42;
    uint64_t number = 0;
    for (int shift = 0; shift < kMostBits && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<uint8_t>(rest_.front());
      rest_.remove_prefix(1);
      number |= uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return number <= most ? number : Fail();
    }
    return Fail();
  }

  std::string_view Bytes(size_t count) {
    if (count > rest_.size()) count = Fail();
    const std::string_view bytes = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return bytes;
  }

 private:
  uint64_t Fail() {
    ok_ = false;
    rest_ = {};
    return 0;
  }

  std::string_view rest_;
  bool ok_ = true;
};

absl::Status Damaged(std::string_view how) {
  return absl::InvalidArgumentError(
      fmt::format("the book is damaged or cut short: {}; copy or build it again", how));
}

// Decodes entries one after another, from the start of a block.
class Cursor {
 public:
  Cursor(std::string_view entries, size_t key_bytes) : input_(entries), key_(key_bytes, '\0') {}

  bool Next() {
    const size_t shared = index_++ % kBlockEntries == 0 ? 0 : input_.Number(key_.size() - 1);
    std::ranges::copy(input_.Bytes(key_.size() - shared), key_.data() + shared);
    const uint64_t code = input_.Number(4 * Range::kWidest + 1);
    const auto size = static_cast<int64_t>((code + 2) >> 2);
    range_.lower = range_.upper = (code & 2) != 0 ? -size : size;
    if ((code & 1) != 0) range_.upper += static_cast<int64_t>(input_.Number(2 * Range::kWidest));
    return input_.ok() && range_.upper <= Range::kWidest;
  }

  const std::string& key() const { return key_; }
  Range range() const { return range_; }
  size_t bytes_left() const { return input_.rest().size(); }

 private:
  Input input_;
  std::string key_;
  Range range_;
  size_t index_ = 0;
};

}  // namespace

std::string Write(const Header& header, const std::map<std::string, Range>& entries) {
  const size_t key_bytes = entries.begin()->first.size();
  std::string index;
  std::string body;
  std::string_view last;
  for (size_t count = 0; const auto& [key, range] : entries) {
    assert(key.size() == key_bytes && range.lower <= range.upper);
    size_t shared = 0;
    if (count++ % kBlockEntries == 0) {
      PutWord(static_cast<uint32_t>(body.size()), index);
    } else {
      shared = std::ranges::mismatch(key, last).in1 - key.begin();
      PutNumber(shared, body);
    }
    body.append(key, shared);
    const int64_t zigzag = range.lower >= 0 ? 2 * range.lower : -2 * range.lower - 1;
    PutNumber(2 * zigzag + static_cast<int>(!range.exact()), body);
    if (!range.exact()) PutNumber(range.upper - range.lower, body);
    last = key;
  }

  std::string file(kMagic);
  PutNumber(kVersion, file);
  for (const std::string& text : {header.game, header.position}) {
    PutNumber(text.size(), file);
    file += text;
  }
  for (const uint64_t number :
       std::initializer_list<uint64_t>{header.plies, header.max_plies, key_bytes, entries.size()}) {
    PutNumber(number, file);
  }
  file += index;
  file += body;
  PutWord(Checksum(file), file);
  return file;
}

uint32_t Checksum(std::string_view bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

absl::StatusOr<File> File::OpenTrusted(std::string_view bytes) {
  if (!bytes.starts_with(kMagic)) {
    const bool cut = !bytes.empty() && kMagic.starts_with(bytes);
    return cut ? Damaged("it ends in its header")
               : absl::InvalidArgumentError("this is not a cutnode book");
  }
  Input input(bytes.substr(kMagic.size()));
  if (const uint64_t version = input.Number(UINT32_MAX); input.ok() && version != kVersion) {
    return absl::InvalidArgumentError(
        fmt::format("the book has format version {}, and this program reads version {}; it needs a "
                    "newer cutnode, or is damaged",
                    version, kVersion));
  }
  File file;
  file.header_.game = input.Bytes(input.Number(kMaxFileBytes));
  file.header_.position = input.Bytes(input.Number(kMaxFileBytes));
  file.header_.plies = input.Number(UINT16_MAX);
  file.header_.max_plies = input.Number(UINT16_MAX);
  file.key_bytes_ = input.Number(kMaxKeyBytes);
  file.size_ = input.Number(kMaxFileBytes);
  file.index_ = input.Bytes(file.blocks() * kWordBytes);
  if (!input.ok() || input.rest().size() < kWordBytes) return Damaged("it ends before its entries");
  if (file.key_bytes_ == 0 || file.size_ == 0) return Damaged("it has no entries");
  file.entries_ = input.rest().substr(0, input.rest().size() - kWordBytes);
  return file;
}

absl::StatusOr<File> File::Open(std::string_view bytes) {
  absl::StatusOr<File> file = OpenTrusted(bytes);
  if (!file.ok()) return file;
  const size_t end = bytes.size() - kWordBytes;
  if (Checksum(bytes.substr(0, end)) != WordAt(bytes, end)) return Damaged("its checksum is wrong");
  if (absl::Status status = file->CheckEntries(); !status.ok()) return status;
  return file;
}

absl::Status File::CheckEntries() const {
  if (OffsetOf(0) != 0) return Damaged("its index is wrong");
  Cursor cursor(entries_, key_bytes_);
  std::string last;
  for (size_t entry = 0; entry < size_; ++entry) {
    if (entry % kBlockEntries == 0 &&
        OffsetOf(entry / kBlockEntries) != entries_.size() - cursor.bytes_left()) {
      return Damaged("its index is wrong");
    }
    if (!cursor.Next()) return Damaged(fmt::format("entry {} cannot be read", entry + 1));
    if (cursor.key() <= last) return Damaged(fmt::format("entry {} is out of order", entry + 1));
    last = cursor.key();
  }
  return cursor.bytes_left() == 0 ? absl::OkStatus() : Damaged("bytes follow its last entry");
}

size_t File::blocks() const { return (size_ + kBlockEntries - 1) / kBlockEntries; }
size_t File::OffsetOf(size_t block) const { return WordAt(index_, block * kWordBytes); }

std::optional<Range> File::Find(std::string_view key) const {
  // A block starts with its first key, whole.
  const auto all = std::views::iota(size_t{0}, blocks());
  const size_t after =
      std::ranges::distance(all.begin(), std::ranges::partition_point(all, [&](size_t block) {
                              return entries_.substr(OffsetOf(block), key_bytes_) <= key;
                            }));
  if (after == 0) return std::nullopt;
  Cursor cursor(entries_.substr(OffsetOf(after - 1)), key_bytes_);
  const size_t end = std::min(size_, after * kBlockEntries);
  for (size_t entry = (after - 1) * kBlockEntries; entry < end && cursor.Next(); ++entry) {
    if (cursor.key() == key) return cursor.range();
  }
  return std::nullopt;
}

void File::ForEach(absl::FunctionRef<void(const std::string& key, Range range)> visit) const {
  Cursor cursor(entries_, key_bytes_);
  for (size_t entry = 0; entry < size_ && cursor.Next(); ++entry) {
    visit(cursor.key(), cursor.range());
  }
}

absl::StatusOr<std::string> ReadBytes(const std::string& path) {
  std::error_code error;
  if (std::filesystem::exists(path, error) && !std::filesystem::is_regular_file(path, error)) {
    return absl::InvalidArgumentError("this is not a file");
  }
  const uintmax_t size = std::filesystem::file_size(path, error);
  if (error) return absl::InvalidArgumentError(error.message());
  if (size > kMaxFileBytes) return absl::InvalidArgumentError("a book has at most 1 GiB");
  std::string bytes(size, '\0');
  if (std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) return bytes;
  return absl::InvalidArgumentError("it cannot be read");
}

}  // namespace cutnode::book
