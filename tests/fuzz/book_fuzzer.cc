#include <map>
#include <string>

#include "common/book/book_file.h"
#include "fuzz.h"

namespace cutnode {

// The input is a file without its checksum, which no fuzzer would guess.
void Fuzz(std::string_view input) {
  std::string bytes(input);
  const uint32_t sum = book::Checksum(input);
  for (int byte = 0; byte < 4; ++byte) bytes += static_cast<char>(sum >> 8 * byte);
  const absl::StatusOr<book::File> file = book::File::Open(bytes);
  if (!file.ok()) {
    return Require(absl::IsInvalidArgument(file.status()), "a refusal is InvalidArgument");
  }
  std::map<std::string, book::Range> entries;
  file->ForEach([&](const std::string& key, book::Range range) {
    Require(range.lower <= range.upper && range.lower >= -book::Range::kWidest, "bounds are sane");
    Require(file->Find(key) == range, "every entry is found");
    entries[key] = range;
  });
  Require(entries.size() == file->size(), "every entry is listed once");
  Require(!file->Find(input), "what is no key is not found");
  const std::string again = book::Write(file->header(), entries);
  Require(book::File::Open(again).ok(), "what was read can be written");
}

}  // namespace cutnode
