// Takes a text apart from its front.
#pragma once

#include <algorithm>
#include <charconv>
#include <optional>
#include <string_view>

namespace cutnode::chess {

class Words {
 public:
  explicit Words(std::string_view text) : rest_(text) { Skip(0); }

  // Never starts with a space.
  std::string_view rest() const { return rest_; }
  bool empty() const { return rest_.empty(); }

  // The next word, which ends at a space or at one of `stops`.
  std::string_view Peek(std::string_view stops = ";") const {
    const auto ends = [&](char c) { return IsSpace(c) || stops.find(c) != std::string_view::npos; };
    return {rest_.begin(), std::ranges::find_if(rest_, ends)};
  }
  std::string_view Take(std::string_view stops = ";") {
    const std::string_view word = Peek(stops);
    Skip(word.size());
    return word;
  }

  // Drops so many bytes, and the spaces after them.
  void Skip(size_t bytes) {
    rest_.remove_prefix(std::min(bytes, rest_.size()));
    while (!rest_.empty() && IsSpace(rest_.front())) rest_.remove_prefix(1);
  }
  // Drops all up to and with `end`, and says whether there was one.
  bool SkipPast(char end) {
    const size_t place = rest_.find(end);
    Skip(std::min(place, rest_.size()) + 1);
    return place != std::string_view::npos;
  }
  // Takes a text in double quotes, with its escapes as they stand. Nothing if it is not closed.
  std::optional<std::string_view> TakeQuoted() {
    size_t end = 1;
    while (end < rest_.size() && rest_[end] != '"') end += rest_[end] == '\\' ? 2 : 1;
    if (!rest_.starts_with('"') || end >= rest_.size()) return std::nullopt;
    const std::string_view text = rest_.substr(1, end - 1);
    Skip(end + 1);
    return text;
  }

 private:
  // Old files end their lines with NUL or Ctrl-Z. Commas part moves.
  static bool IsSpace(char c) { return static_cast<unsigned char>(c) <= ' ' || c == ','; }

  std::string_view rest_;
};

inline std::optional<int> ReadNumber(std::string_view word) {
  int number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return number;
}

}  // namespace cutnode::chess
