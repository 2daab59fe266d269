#include "client/book/journal.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/book/book_file.h"

namespace cutnode::client {
namespace {

absl::Status JournalError(const std::string& path, const std::string& problem) {
  return absl::InvalidArgumentError(fmt::format("{}: {}", path, problem));
}

std::string WithChecksum(const std::string& text) {
  return fmt::format("{} {:08x}", text, book::Checksum(text));
}

void ReadRecord(const std::string& line, Journal::Records& records) {
  const std::vector<std::string> words = absl::StrSplit(line, ' ');
  if (words.size() != 4 || WithChecksum(line.substr(0, line.rfind(' '))) != line) return;
  Journal::Record record;
  if (int64_t value = 0; absl::SimpleAtoi(words[1], &value)) record.value = value;
  if (absl::SimpleAtoi(words[2], &record.nodes)) records[absl::HexStringToBytes(words[0])] = record;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Journal>> Journal::Open(const std::string& path,
                                                       const v1::Position& root, Records& records) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (descriptor < 0) return JournalError(path, std::generic_category().message(errno));
  std::unique_ptr<Journal> journal(new Journal(path, descriptor));
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
    return JournalError(path, "another build of this book is running");
  }

  const std::string title = fmt::format("cutnode book journal 1: {} \"{}\"",
                                        absl::CEscape(root.game()), absl::CEscape(root.text()));
  std::ifstream file(path, std::ios::binary);
  std::string line;
  std::getline(file, line);
  if (file.eof() && title.starts_with(line)) {  // It is new, or a kill cut its first line.
    if (absl::Status status = journal->Write(title.substr(line.size())); !status.ok())
      return status;
  } else if (line != title) {
    return JournalError(path,
                        "it is not the work on this book; remove it, or choose another --out");
  }
  while (std::getline(file, line)) ReadRecord(line, records);
  return journal;
}

Journal::~Journal() { close(descriptor_); }

// A record starts its line, so one that a kill has cut does not spoil the next. It is not synced,
// so a loss of power costs the half minute that the kernel may take to write it.
absl::Status Journal::Append(const std::string& key, const Record& record) {
  const std::string value = record.value ? std::to_string(*record.value) : "-";
  return Write('\n' + WithChecksum(fmt::format("{} {} {}", absl::BytesToHexString(key), value,
                                               record.nodes)));
}

void Journal::Remove() {
  if (syncfs(descriptor_) == 0) unlink(path_.c_str());
}

absl::Status Journal::Write(const std::string& text) const {
  errno = ENOSPC;  // What a short write means.
  if (write(descriptor_, text.data(), text.size()) == std::ssize(text)) return absl::OkStatus();
  return JournalError(path_, std::generic_category().message(errno));
}

}  // namespace cutnode::client
