#include "client/formats/short_lines.h"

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

bool HasTwoReadings(const std::vector<std::string>& words) {
  return words.size() == 2 && MayBeOneMove(words[0]) && IsUnsigned(words[1]);
}

}  // namespace

void ShortLines::Observe(std::string_view line) {
  const std::vector<std::string> words = SplitList(line);
  if (words.size() < 2 || HasTwoReadings(words)) return;
  Evidence& evidence = by_separator_[HasCommas(line) ? 1 : 0];
  if (IsSigned(words.back()) || (words.size() == 2 && IsUnsigned(words.back()))) {
    evidence.scores = true;
  } else if (std::ranges::all_of(words, MayBeOneMove)) {
    evidence.move_lists = true;
  }
}

bool ShortLines::NeedsEvidence(std::string_view line) const {
  const Evidence& evidence = by_separator_[HasCommas(line) ? 1 : 0];
  return !evidence.scores && !evidence.move_lists && HasTwoReadings(SplitList(line));
}

std::string ShortLines::Settle(std::string line) const {
  const Evidence& evidence = by_separator_[HasCommas(line) ? 1 : 0];
  const std::vector<std::string> words = SplitList(line);
  if (evidence.scores == evidence.move_lists || !HasTwoReadings(words)) return line;
  if (evidence.scores) return words[0] + " +" + words[1];
  return words[0] + "," + words[1];
}

}  // namespace cutnode::client
