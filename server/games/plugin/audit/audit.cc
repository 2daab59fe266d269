#include "games/plugin/audit/audit.h"

#include <fmt/core.h>

#include <algorithm>
#include <future>
#include <map>
#include <random>
#include <ranges>
#include <set>
#include <utility>

#include "games/plugin/audit/answers.h"
#include "games/plugin/audit/key_check.h"
#include "games/quote.h"

namespace cutnode::plugin {
namespace {

constexpr int kAuditThreads = 4;
constexpr size_t kStatesForThreads = 100;

struct Visited {
  Rules::State state;
  std::string position;
  Answers answers;
};

class Auditor {
 public:
  Auditor(const Setup<PluginGame>& start, const Effort& effort, OnStep on_step, Report& report)
      : game_(start.game),
        start_{start.state, game_.Text(start.state, start.history)},
        effort_(effort),
        on_step_(on_step),
        report_(report) {}

  void Run() {
    const std::string_view rules(static_cast<const char*>(game_.variant().rules()),
                                 CUTNODE_MAX_RULES_SIZE);
    const std::string rules_before(rules);
    std::vector<Visited> sample;
    while (moves_ < effort_.moves && going() && report_.faults.empty()) {
      std::vector<Visited> line = PlayGame();
      // From the end, where equal keys are quickest to judge.
      for (const Visited& step : line | std::views::reverse) Revisit(step, line.back().state);
      if (sample.size() < kStatesForThreads) std::ranges::move(line, std::back_inserter(sample));
      if (rules != rules_before) Find(start_, "rules", "were changed after `open`");
    }
    if (effort_.in_full && report_.faults.empty()) AskAtOnce(sample);
  }

 private:
  bool going() const {
    return game_.fault().status().ok() && std::chrono::steady_clock::now() < deadline_;
  }

  std::vector<Visited> PlayGame() {
    ++report_.games;
    std::vector<Visited> line = {start_};
    std::set<std::string, std::less<>> states;
    while (true) {
      Visited& step = line.back();
      states.emplace(game_.Pack(step.state));
      const std::vector<Visited> children = Inspect(step);
      for (const Visited& child : children) {
        if (!states.contains(game_.Pack(child.state))) continue;
        Find(child, "play",
             "repeats an earlier state, so the game need never end; count its moves");
      }
      if (children.empty() || !going()) return line;
      line.push_back(children[random_() % children.size()]);
    }
  }

  // Returns its children.
  std::vector<Visited> Inspect(Visited& step) {
    on_step_(Place(step));
    ++report_.states;
    step.answers = AskAbout(game_, step.state, 0);
    NoteTrespasses(step, step.answers);
    std::string drawing = game_.RawDrawing(step.state);
    std::erase(drawing, '\n');
    if (Printable(drawing) != drawing) {
      Find(step, "draw", "writes a control character other than \\n, or bytes that are not UTF-8");
    }
    std::vector<Visited> children = Children(step);
    moves_ += std::ssize(children) + 1;
    return children;
  }

  std::vector<Visited> Children(const Visited& step) {
    game_.StaticBounds(step.state);
    std::vector<Visited> children;
    std::set<std::string> names;
    for (const Move move : game_.LegalMoves(step.state)) {
      const std::string name = game_.MoveName(step.state, move);
      // Reading a name that two moves have raises the fault.
      if (!names.insert(name).second) game_.ParseMove(step.state, name).IgnoreError();
      if (Faulted(step)) return {};
      if (game_.variant().game().parse_move != nullptr && game_.RawMove(step.state, name) != move) {
        Find(step, "parse_move",
             fmt::format("does not read {} back as move {}", Quote(name), move));
      }
      children.push_back(After(step, move));
      if (Faulted(children.back())) return {};
    }
    return children;
  }

  Visited After(const Visited& step, Move move) const {
    return {game_.Play(step.state, move),
            step.position + (step.position.empty() ? "" : " ") + game_.MoveName(step.state, move)};
  }

  void Revisit(const Visited& step, const Rules::State& end) {
    if (!going()) return;
    on_step_(Place(step));
    const Answers again = AskAbout(game_, step.state, 1);
    NoteTrespasses(step, again);
    Compare(
        step, again,
        "is unstable: it answers differently for the same state. Does it use a static variable, "
        "an address, uninitialised bytes, padding, or bytes beyond state_size?");
    if (step.state.outcome) return;
    if (end.outcome) CheckBounds(step, end);
    // Brothers share a key when it leaves out what a move changes.
    for (const Move move : game_.LegalMoves(step.state)) {
      if (!report_.faults.empty()) break;
      const Visited child = After(step, move);
      if (const auto clash = keys_.Meet(child.state, child.position)) Find(child, "key", *clash);
    }
    Faulted(step);
  }

  void CheckBounds(const Visited& step, const Rules::State& end) {
    const Value value = end.mover == Side::kMax ? *end.outcome : -*end.outcome;
    const Bounds own = game_.StaticBounds(step.state);
    const Bounds bounds = step.state.mover == Side::kMax ? own : -own;
    if (bounds.Clamp(value) == value) return;
    Find(step, "bounds",
         fmt::format("gives {} to {}, but a game from here ends with {} for player 0", bounds.lower,
                     bounds.upper, value));
  }

  void AskAtOnce(const std::vector<Visited>& sample) {
    on_step_(game_.Name() + ", on several threads at once");
    const auto ask = [&](size_t first) {
      std::map<const Visited*, Answers> changed;
      for (size_t count = 0; count < sample.size() && going(); ++count) {
        const Visited& step = sample[(first + count) % sample.size()];
        Answers answers = AskAbout(game_, step.state, 0);
        if (answers.said != step.answers.said) changed[&step] = std::move(answers);
      }
      return changed;
    };
    std::vector<std::future<std::map<const Visited*, Answers>>> threads;
    threads.reserve(kAuditThreads);
    for (int thread = 0; thread < kAuditThreads; ++thread) {
      threads.push_back(
          std::async(std::launch::async, ask, thread * sample.size() / kAuditThreads));
    }
    for (auto& thread : threads) {
      for (const auto& [step, answers] : thread.get()) {
        Compare(*step, answers,
                "answers differently while other threads call it. Does it use a static variable?");
      }
    }
  }

  void Compare(const Visited& step, const Answers& again, std::string_view breach) {
    for (const auto& [function, answer] : again.said) {
      const auto first = step.answers.said.find(function);
      if (first != step.answers.said.end() && first->second != answer) Find(step, function, breach);
    }
  }

  void NoteTrespasses(const Visited& step, const Answers& answers) {
    for (const auto& [function, breach] : answers.trespasses) Find(step, function, breach);
  }

  // Whether the rules' own guards have raised the fault.
  bool Faulted(const Visited& step) {
    const absl::Status status = game_.fault().status();
    if (!status.ok() && blamed_.insert("").second) {
      report_.faults.push_back(fmt::format("{}: {}", Place(step), game_.variant().breach()));
    }
    return !status.ok();
  }

  void Find(const Visited& step, std::string_view function, std::string_view breach) {
    if (!blamed_.insert(function).second) return;
    report_.faults.push_back(fmt::format("{}: `{}` {}", Place(step), function, breach));
  }

  std::string Place(const Visited& step) const {
    if (step.position.empty()) return game_.Name() + " at the start";
    return fmt::format("{} at \"{}\"", game_.Name(), step.position);
  }

  const PluginGame& game_;
  const Visited start_;
  const Effort& effort_;
  OnStep on_step_;
  Report& report_;
  const std::chrono::steady_clock::time_point deadline_ =
      std::chrono::steady_clock::now() + effort_.time;
  std::mt19937 random_;
  KeyCheck keys_{game_};
  std::set<std::string_view> blamed_;
  int64_t moves_ = 0;
};

}  // namespace

void Audit(const Setup<PluginGame>& start, const Effort& effort, OnStep on_step, Report& report) {
  Auditor(start, effort, on_step, report).Run();
}

}  // namespace cutnode::plugin
