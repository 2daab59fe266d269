#include "client/formats/column_lines.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "client/text/tidy.h"

namespace cutnode::client {
namespace {

bool HasCommas(std::string_view line) { return line.find_first_of(",;") != std::string_view::npos; }

bool IsUnsigned(std::string_view word) {
  return !word.empty() && std::ranges::all_of(word, absl::ascii_isdigit);
}

bool IsSigned(std::string_view word) {
  return (word.starts_with('-') || word.starts_with('+')) && IsUnsigned(word.substr(1));
}

// One character, or 10 to 19 for the widest boards.
bool MayBeOneMove(std::string_view word) {
  return word.size() == 1 || (word.size() == 2 && word.front() == '1');
}

// Moves apart by spaces, and after another separator one more word: "4 4 5;3".
bool EndsInOwnCell(std::string_view line, const std::vector<std::string>& words) {
  const size_t gap = line.find_first_of(",;\t");
  return words.size() > 2 && gap != std::string_view::npos &&
         Trim(line.substr(gap + 1)) == words.back();
}

bool HasTwoReadings(std::string_view line) {
  const std::vector<std::string> words = SplitList(line);
  if (words.size() < 2 || !IsUnsigned(words.back())) return false;
  if (words.size() == 2) return MayBeOneMove(words[0]);
  return EndsInOwnCell(line, words) && std::ranges::all_of(words, IsUnsigned);
}

}  // namespace

void ShortLines::Observe(std::string_view line) {
  const std::vector<std::string> words = SplitList(line);
  if (words.size() < 2 || HasTwoReadings(line)) return;
  Evidence& evidence = by_separator_[HasCommas(line) ? 1 : 0];
  if (IsSigned(words.back()) || (words.size() == 2 && IsUnsigned(words.back()))) {
    evidence.scores = true;
  } else if (std::ranges::all_of(words, MayBeOneMove)) {
    evidence.move_lists = true;
  }
}

bool ShortLines::NeedsEvidence(std::string_view line) const {
  const Evidence& evidence = by_separator_[HasCommas(line) ? 1 : 0];
  return !evidence.scores && !evidence.move_lists && HasTwoReadings(line);
}

std::string ShortLines::Settle(std::string line) const {
  const Evidence& evidence = by_separator_[HasCommas(line) ? 1 : 0];
  const std::vector<std::string> words = SplitList(line);
  if (evidence.scores == evidence.move_lists || !HasTwoReadings(line)) return line;
  if (words.size() > 2) return evidence.scores ? line.insert(line.rfind(words.back()), "+") : line;
  if (evidence.scores) return words[0] + " +" + words[1];
  return words[0] + "," + words[1];
}

void FirstColumn::Observe(int64_t number, std::string_view line) {
  std::vector<std::string> words = SplitList(line);
  const bool has_value =
      words.size() == 2 ||
      (words.size() > 2 && (!IsUnsigned(words.back()) || EndsInOwnCell(line, words)));
  if (has_value) words.pop_back();
  if (!std::ranges::all_of(words, IsUnsigned) || line.find('\n') != std::string_view::npos) return;
  std::string digits;
  for (const std::string& word : words) digits += word;
  // A board in numbers has no digit above 2, and a spreadsheet pads a long number with zeros.
  if (digits.size() >= 16 &&
      (digits.find_first_not_of("012") == std::string::npos || digits.ends_with("000")))
    return;
  const auto has = [&](int column) {
    const std::string name = std::to_string(column);
    return last_ < 10 ? digits.find(name) != std::string::npos
                      : std::ranges::count(words, name) > 0;
  };
  has_last_ = has_last_ || has(last_);
  if (has(0) && lines_with_zero_++ == 0) first_with_zero_ = number;
}

}  // namespace cutnode::client
