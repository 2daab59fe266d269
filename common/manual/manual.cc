#include "common/manual/manual.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"

namespace cutnode {
namespace {

using CLI::App;
using CLI::Option;

std::vector<const App*> CommandsOf(const App& app) { return app.get_subcommands(nullptr); }

std::vector<const Option*> FlagsOf(const App& app) {
  return app.get_options(
      [](const Option* o) { return o->nonpositional() && !o->get_group().empty(); });
}

std::string NameOf(const Option& flag) { return flag.get_name(); }
bool TakesValue(const Option& flag) { return flag.get_items_expected_max() > 0; }
bool TakesPath(const Option& option) {
  const std::string type = option.nonpositional() ? option.get_type_name() : option.get_name();
  return type == "FILE" || type == "DIR";
}
bool TakesPaths(const App& app) {
  return !app.get_options([](const Option* o) { return o->get_positional() && TakesPath(*o); })
              .empty();
}

// Man pages

std::string Roff(const std::string& text) {
  return "\\&" +
         absl::StrReplaceAll(
             text, {{"\\", "\\e"}, {"-", "\\-"}, {"'", "\\(aq"}, {"`", "\\(ga"}, {"\n", "\n\\&"}});
}

std::string Synopsis(const App& app, const std::string& name) {
  std::string words = CommandsOf(app).empty() ? " [OPTIONS]" : " COMMAND [OPTIONS]";
  for (const Option* option :
       app.get_options([](const Option* o) { return o->get_positional(); })) {
    words += option->get_required() ? " " + option->get_name() : " [" + option->get_name() + "]";
  }
  return fmt::format(".PP\n\\fB{}\\fR{}\n", Roff(name), Roff(words));
}

// `seen` maps the text of each group so far to its command, so that a repeat is only referred to.
std::string ManOptions(const App& app, std::map<std::string, std::string>& seen) {
  std::string text;
  for (const std::string& group : app.get_groups()) {
    std::string entries;
    for (const Option* option : app.get_options()) {
      if (group.empty() || option->get_group() != group) continue;
      if (option == app.get_help_ptr() && app.get_parent() != nullptr) continue;
      const bool valued = option->nonpositional() && TakesValue(*option);
      entries +=
          fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", Roff(NameOf(*option)),
                      Roff(valued ? option->get_type_name() : ""), Roff(option->get_description()));
      if (const std::string variable = option->get_envname(); !variable.empty()) {
        entries += fmt::format("(Variable: \\fB{}\\fR)\n", variable);
      }
    }
    if (entries.empty()) continue;
    const auto [first, is_new] = seen.emplace(entries, app.get_name());
    text += fmt::format(".PP\n\\fI{}:\\fR\n{}", Roff(group),
                        is_new ? entries : fmt::format("as for \\fB{}\\fR.\n", first->second));
  }
  if (!app.get_footer().empty()) text += fmt::format(".PP\n.nf\n{}\n.fi\n", Roff(app.get_footer()));
  return text;
}

// `words` lead to `app`.
std::string ManCommands(const App& app, const std::string& words,
                        std::map<std::string, std::string>& seen) {
  std::string text;
  for (const App* command : CommandsOf(app)) {
    const std::string name = words + " " + command->get_name();
    if (!CommandsOf(*command).empty()) {
      text += ManCommands(*command, name, seen);
      continue;
    }
    text += fmt::format(".SS {}\n{}.\n{}{}", name.substr(name.find(' ') + 1),
                        Roff(command->get_description()), Synopsis(*command, name),
                        ManOptions(*command, seen));
  }
  return text;
}

std::string ManPage(const App& app) {
  std::map<std::string, std::string> seen;
  std::string page = fmt::format(
      ".TH {} 1 \"\" \"{}\"\n.SH NAME\n{} \\- {}\n.SH SYNOPSIS\n{}.SH DESCRIPTION\n{}",
      absl::AsciiStrToUpper(app.get_name()), app.version(), app.get_name(),
      Roff(app.get_description()), Synopsis(app, app.get_name()), ManOptions(app, seen));
  if (!CommandsOf(app).empty()) page += ".SH COMMANDS\n";
  page += ManCommands(app, app.get_name(), seen);
  return page +
         ".SH SEE ALSO\n.BR cutnode (1),\n.BR cutnode\\-server (1),\n.BR cutnode\\-verify (1),\n"
         "and the manual in share/doc/cutnode.\n";
}

// Completion

std::string Quoted(const std::string& text) {
  return "'" + absl::StrReplaceAll(text, {{"'", "'\\''"}}) + "'";
}

// Sets the shell's variables for the command, or for the one that word `position` names.
std::string BashCases(const App& app, int position) {
  std::string flags;
  std::string valued;
  std::string paths;
  std::string commands;
  std::string cases;
  for (const Option* flag : FlagsOf(app)) {
    flags += NameOf(*flag) + " ";
    if (TakesValue(*flag)) (TakesPath(*flag) ? paths : valued) += NameOf(*flag) + " ";
  }
  for (const App* command : CommandsOf(app)) {
    commands += command->get_name() + " ";
    cases += fmt::format("  {})\n{}  ;;\n", command->get_name(), BashCases(*command, position + 1));
  }
  std::string text = fmt::format("  flags='{}' valued=' {}' paths=' {}' commands='{}' files={:d}\n",
                                 flags, valued, paths, commands, TakesPaths(app));
  if (cases.empty()) return text;
  return fmt::format("{0}  ((COMP_CWORD > {1})) && case ${{COMP_WORDS[{1}]}} in\n{2}  esac\n", text,
                     position, cases);
}

std::string BashCompletion(const App& app) {
  return fmt::format(R"(_{0}() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD-1]}}
  local flags valued paths commands files
{1}  COMPREPLY=()
  if [[ $valued == *" $before "* ]]; then
    return
  elif [[ $paths == *" $before "* || ($files == 1 && $word != -*) ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -f -- "$word")
  elif [[ $word == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$flags" -- "$word")
  else
    mapfile -t COMPREPLY < <(compgen -W "$commands" -- "$word")
  fi
}}
complete -F _{0} {2}
)",
                     absl::StrReplaceAll(app.get_name(), {{"-", "_"}}), BashCases(app, 1),
                     app.get_name());
}

std::string ZshArguments(const App& app) {
  std::string text = "_arguments";
  for (const Option* flag : FlagsOf(app)) {
    std::string spec = fmt::format(
        "*{}[{}]", NameOf(*flag),
        absl::StrReplaceAll(flag->get_description(), {{"[", "\\["}, {"]", "\\]"}, {"\\", "\\\\"}}));
    if (TakesValue(*flag)) {
      spec += fmt::format(":{}:{}", absl::StrReplaceAll(flag->get_type_name(), {{":", "\\:"}}),
                          TakesPath(*flag) ? "_files" : " ");
    }
    text += " \\\n  " + Quoted(spec);
  }
  std::string names;
  std::string cases;
  for (const App* command : CommandsOf(app)) {
    names += command->get_name() + " ";
    cases += fmt::format("{})\nshift words\n((CURRENT--))\n{}return\n;;\n", command->get_name(),
                         ZshArguments(*command));
  }
  if (cases.empty()) return text + (TakesPaths(app) ? " '*:file:_files'\n" : " '*:argument:()'\n");
  return fmt::format("((CURRENT > 2)) && case $words[2] in\n{}esac\n{} '1:command:({})'\n", cases,
                     text, names);
}

std::string FishLines(const std::string& program, const App& app, const std::string& condition) {
  const std::string start = fmt::format("complete -c {} -n {}", program, Quoted(condition));
  std::string text = TakesPaths(app) ? "" : start + " -f\n";
  for (const Option* flag : FlagsOf(app)) {
    const char* value = !TakesValue(*flag) ? "" : TakesPath(*flag) ? " -r -F" : " -x";
    text += fmt::format("{} -l {}{} -d {}\n", start, NameOf(*flag).substr(2), value,
                        Quoted(flag->get_description()));
  }
  for (const App* command : CommandsOf(app)) {
    text += fmt::format("{} -a {} -d {}\n", start, command->get_name(),
                        Quoted(command->get_description()));
    text += FishLines(program, *command, "__fish_seen_subcommand_from " + command->get_name());
  }
  return text;
}

std::string Generate(const App& app, const std::string& kind) {
  if (kind == "man") return ManPage(app);
  if (kind == "bash") return BashCompletion(app);
  if (kind == "zsh") return fmt::format("#compdef {}\n{}", app.get_name(), ZshArguments(app));
  if (kind == "fish") {
    return FishLines(app.get_name(), app,
                     CommandsOf(app).empty() ? "true" : "__fish_use_subcommand");
  }
  throw CLI::ValidationError("--generate", "use man, bash, zsh or fish");
}

}  // namespace

void DeclareGenerate(App& app) {
  const auto print = [&app](const std::string& kind) {
    fmt::print("{}", Generate(app, kind));
    throw CLI::Success();
  };
  app.add_option_function<std::string>(
         "--generate", print, "Print the man page or shell completion: man, bash, zsh or fish")
      ->type_name("KIND");
}

}  // namespace cutnode
