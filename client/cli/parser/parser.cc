#include "client/cli/parser/parser.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "client/cli/parser/suggestions.h"
#include "common/manual/manual.h"

namespace cutnode::client {
namespace {

constexpr size_t kHelpColumn = 28;

bool IsPositional(const Flag& flag) { return !flag.name.starts_with('-'); }

// A position may hold "-", "-2" or a row of dashes.
bool LooksLikeFlag(const std::string& word) {
  const size_t name = word.find_first_not_of('-');
  return (name == 1 || name == 2) && absl::ascii_islower(word[name]);
}

absl::Status UsageError(const std::string& problem, const std::string& command) {
  return absl::InvalidArgumentError(fmt::format("{}; see `{} --help`", problem, command));
}

void Declare(const Flag& flag, const std::string& group, CLI::App& command) {
  if (flag.value.empty() && !IsPositional(flag)) {
    command.add_flag(flag.name, flag.help)->group(group)->disable_flag_override();
    return;
  }
  CLI::Option* option = command.add_option(flag.name, CLI::callback_t(), flag.help);
  option->type_name(flag.value)->group(group)->take_all()->required(flag.required);
  if (!flag.variable.empty()) option->envname(flag.variable);
}

// Commands that share their first word are grouped under it.
CLI::App* AddCommand(const Syntax& syntax, CLI::App& app) {
  const size_t space = syntax.name.find(' ');
  if (space == std::string::npos) {
    return app.add_subcommand(syntax.name, syntax.summary)->footer(syntax.footer);
  }
  const std::string first = syntax.name.substr(0, space);
  const std::string second = syntax.name.substr(space + 1);
  const auto found = app.get_subcommands([&](CLI::App* other) { return other->check_name(first); });
  CLI::App* group = found.empty() ? app.add_subcommand(first, "See its commands:") : found.front();
  group->description(fmt::format("{} `{}`", group->get_description(), syntax.name));
  return group->add_subcommand(second, syntax.summary)->footer(syntax.footer);
}

// CLI11 would split "[[3,5],[2,9]]" at its commas if a positional argument took many words, so the
// further words arrive as extras.
absl::Status Apply(const Syntax& syntax, const CLI::App& command) {
  std::vector<std::string> extras = command.remaining();
  std::erase(extras, "--");
  if (const auto flag = std::ranges::find_if(extras, LooksLikeFlag); flag != extras.end()) {
    std::vector<std::string> names;
    for (const CLI::Option* option : command.get_options()) names.push_back(option->get_name());
    const std::string nearest = NearestName(flag->substr(0, flag->find('=')), names);
    return absl::InvalidArgumentError(fmt::format(
        "there is no option {}{}", *flag, nearest.empty() ? "" : ", but there is " + nearest));
  }
  for (const FlagGroup& group : syntax.groups) {
    for (const Flag& flag : group.flags) {
      std::vector<std::string> values = command.get_option(flag.name)->results();
      if (flag.takes_rest && !extras.empty()) {
        values.insert(values.end(), extras.begin(), extras.end());
        values = {fmt::format("{}", fmt::join(std::exchange(values, {}), " "))};
        extras.clear();
      }
      if (!flag.repeats && !values.empty()) values = {std::string(values.back())};
      for (const std::string& value : values) {
        if (const absl::Status status = flag.set(value); !status.ok()) {
          return absl::InvalidArgumentError(
              fmt::format("{}: {}", flag.name, std::string(status.message())));
        }
      }
    }
  }
  if (extras.empty()) return absl::OkStatus();
  return absl::InvalidArgumentError(fmt::format("\"{}\" was not expected", extras.front()));
}

absl::StatusOr<std::optional<size_t>> ParsePart(const Program& program,
                                                const std::vector<std::string>& words) {
  CLI::App app(program.summary, program.name);
  app.set_version_flag("--version", program.name + " " + program.version);
  DeclareGenerate(app);
  app.require_subcommand(0, 1)->allow_extras()->footer(program.footer);
  app.get_formatter()->column_width(kHelpColumn);
  std::vector<CLI::App*> commands;
  for (const Syntax& syntax : program.commands) {
    commands.push_back(AddCommand(syntax, app));
    for (const FlagGroup& group : syntax.groups) {
      for (const Flag& flag : group.flags) Declare(flag, group.title, *commands.back());
    }
  }

  absl::Status status;
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::Success& help_or_version) {
    app.exit(help_or_version);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    status = absl::InvalidArgumentError(error.what());
  }

  const std::vector<std::string> strays = app.remaining();
  const size_t chosen = std::ranges::find_if(commands, &CLI::App::parsed) - commands.begin();
  if (chosen == commands.size()) {
    std::vector<std::string> names;
    names.reserve(program.commands.size());
    for (const Syntax& syntax : program.commands) names.push_back(syntax.name);
    const std::string unknown = strays.empty() ? "" : fmt::format("\"{}\" is none", strays.front());
    return UsageError(fmt::format("name a command ({}){}{}", fmt::join(names, ", "),
                                  strays.empty() ? "" : ": ", unknown),
                      program.name);
  }
  const Syntax& syntax = program.commands[chosen];
  if (status.ok() && !strays.empty()) {
    status = absl::InvalidArgumentError(
        fmt::format("\"{}\" must come after the command", strays.front()));
  }
  if (status.ok()) status = Apply(syntax, *commands[chosen]);
  if (status.ok()) return chosen;
  return UsageError(std::string(status.message()), program.name + " " + syntax.name);
}

// The environment is read once, so that it cannot override a flag of an earlier part.
Syntax WithoutVariables(Syntax syntax) {
  for (FlagGroup& group : syntax.groups) {
    for (Flag& flag : group.flags) flag.variable.clear();
  }
  return syntax;
}

}  // namespace

absl::StatusOr<std::optional<size_t>> Parse(Program program, std::vector<std::string> words) {
  if (!words.empty() && (words[0] == "help" || words[0] == "version")) {
    words.push_back("--" + words[0]);
    words.erase(words.begin());
  }
  const auto command = words.empty() ? program.commands.end()
                                     : std::ranges::find(program.commands, words[0], &Syntax::name);
  const auto is_named = [&](const Syntax& syntax) {
    return (syntax.name + ' ').starts_with(words[0] + ' ');
  };
  if (!words.empty() && !words[0].starts_with('-') &&
      std::ranges::none_of(program.commands, is_named)) {
    if (const std::string advice = SuggestCommand(program, words); !advice.empty()) {
      return absl::InvalidArgumentError(fmt::format("\"{}\" is no command; {}", words[0], advice));
    }
  }
  const bool has_parts = command != program.commands.end() && command->next_part;
  while (true) {
    const auto end = has_parts ? std::ranges::find(words, "--and") : words.end();
    absl::StatusOr<std::optional<size_t>> chosen = ParsePart(program, {words.begin(), end});
    if (end == words.end() || !chosen.ok() || !chosen->has_value()) return chosen;
    words.erase(words.begin() + 1, end + 1);
    *command = WithoutVariables(command->next_part());
  }
}

}  // namespace cutnode::client
