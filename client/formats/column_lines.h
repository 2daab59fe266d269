// What the lines of a Connect Four file show about how to read each other.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cutnode::client {

// Settles lines that have two readings, by the shape of the file's other lines.
//
// "7 2" is one move and its score among lines like "4453 -2", and two moves among lines like
// "4 4 5 3". So is "7,2", among lines with commas, and "4 4 5;3". If a file shows both shapes or
// neither, the line stays as it is, for the server to judge.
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

// Whether columns count from 0 or from 1: only a 0 or the number of the last column tells.
class FirstColumn {
 public:
  explicit FirstColumn(int columns) : last_(columns) {}

  void Observe(int64_t number, std::string_view line);

  int last() const { return last_; }
  bool has_last() const { return has_last_; }
  int64_t lines_with_zero() const { return lines_with_zero_; }
  int64_t first_with_zero() const { return first_with_zero_; }

 private:
  int last_;
  bool has_last_ = false;
  int64_t lines_with_zero_ = 0;
  int64_t first_with_zero_ = 0;
};

}  // namespace cutnode::client
