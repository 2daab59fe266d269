#pragma once

#include <string>
#include <string_view>

namespace cutnode::client {

// Settles Connect Four lines that have two readings, by the shape of the file's other lines.
//
// "7 2" is one move and its score among lines like "4453 -2", and two moves among lines like
// "4 4 5 3". So is "7,2", among lines with commas. If a file shows both shapes or neither, the
// line stays as it is, for the server to judge.
class ShortLines {
 public:
  void Observe(std::string_view line);

  // Whether `line` has two readings, and no line with its separator has shown either.
  bool NeedsEvidence(std::string_view line) const;

  // `line`, or a spelling of it that has one reading.
  std::string Settle(std::string line) const;

 private:
  struct Evidence {
    bool scores = false;
    bool move_lists = false;
  };

  Evidence by_separator_[2];  // Spaces, then commas.
};

}  // namespace cutnode::client
