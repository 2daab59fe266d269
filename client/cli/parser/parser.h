// The command line as plain data, so that only parser.cc compiles CLI11.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace cutnode::client {

// Takes a flag's value, or says what is wrong with it.
using Setter = std::function<absl::Status(const std::string&)>;

struct Flag {
  std::string name;   // "--threads", or "GAME" for a positional argument.
  std::string value;  // The value's name in the help. Empty for a switch or a positional argument.
  std::string help;
  Setter set;
  std::string variable;  // Of the environment; read if the flag is not given.
  bool repeats = false;  // Sets each value. Otherwise the last one counts.
  bool required = false;
  bool takes_rest = false;  // A positional argument that takes all further words, apart by spaces.
};

struct FlagGroup {
  std::string title;
  std::vector<Flag> flags;
};

struct Syntax {
  std::string name;  // One word, or two: "book build".
  std::string summary;
  std::vector<FlagGroup> groups;
  std::string footer;
  // If set, the command takes several parts with --and between them. Gives the next one's syntax.
  std::function<Syntax()> next_part;
};

// Words that people try as a command.
struct NearMiss {
  std::vector<std::string> words;
  std::string advice;  // {} in it stands for all that was typed.
};

struct Program {
  std::string name;
  std::string version;
  std::string summary;
  std::string footer;
  std::vector<Syntax> commands;
  std::vector<NearMiss> near_misses;
};

// Runs the setters of the chosen command and returns its index. Returns nothing after it has
// printed the help or the version. An error is InvalidArgument.
absl::StatusOr<std::optional<size_t>> Parse(Program program, std::vector<std::string> words);

}  // namespace cutnode::client
