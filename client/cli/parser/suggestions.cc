#include "client/cli/parser/suggestions.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <utility>

#include "absl/strings/ascii.h"

namespace cutnode::client {
namespace {

// Levenshtein's.
size_t EditDistance(const std::string& one, const std::string& other) {
  std::vector<size_t> row(other.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : one) {
    size_t diagonal = row[0]++;
    for (size_t i = 1; i < row.size(); ++i) {
      const size_t replaced = diagonal + static_cast<size_t>(letter != other[i - 1]);
      diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string NearestName(const std::string& word, const std::vector<std::string>& names) {
  if (names.empty()) return "";
  const std::string typed = absl::AsciiStrToLower(word);
  const auto distance = [&](const std::string& name) { return EditDistance(typed, name); };
  const std::string& nearest = *std::ranges::min_element(names, {}, distance);
  if (distance(nearest) <= (typed.size() < 4 ? 1U : 2U)) return nearest;
  const auto completes = [&](const std::string& name) { return name.starts_with(typed); };
  return std::ranges::count_if(names, completes) == 1 ? *std::ranges::find_if(names, completes)
                                                      : "";
}

std::string SuggestCommand(const Program& program, const std::vector<std::string>& words) {
  const std::string typed = absl::AsciiStrToLower(words.front());
  const auto instead = [&](const std::string& start) {
    return fmt::format("did you mean `{} {}`?", program.name, start);
  };
  for (const auto& [misses, advice] : program.near_misses) {
    if (std::ranges::count(misses, typed.substr(0, typed.find(':'))) == 0) continue;
    return fmt::format(fmt::runtime(advice), fmt::join(words, " "));
  }
  std::vector<std::string> names = {"help"};
  for (const Syntax& syntax : program.commands) names.push_back(syntax.name);
  if (const std::string name = NearestName(typed, names); !name.empty()) return instead(name);
  std::error_code unreadable;
  if (std::filesystem::is_regular_file(words.front(), unreadable))
    return instead("solve GAME --file " + words.front());
  return "";
}

}  // namespace cutnode::client
