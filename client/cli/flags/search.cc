#include "client/cli/flags/search.h"

#include <google/protobuf/util/time_util.h>

#include <cstdint>

#include <utility>
#include "client/cli/flags/values.h"
#include "client/formats/formats.h"

namespace cutnode::client {
namespace {

// The server knows its own limits. This only keeps a number within every reader's int.
constexpr uint32_t kMaxCount = INT32_MAX;

absl::StatusOr<v1::Window> ParseWindow(const std::string& text) {
  const std::vector<std::string> ends = SplitList(text);
  if (ends.size() != 2) {
    return absl::InvalidArgumentError(fmt::format("\"{}\" is not LOW,HIGH, such as -1,1", text));
  }
  const absl::StatusOr<int32_t> low = ParseNumber<int32_t>(ends[0]);
  const absl::StatusOr<int32_t> high = ParseNumber<int32_t>(ends[1]);
  if (!low.ok()) return low.status();
  if (!high.ok()) return high.status();
  v1::Window window;
  window.set_low(*low);
  window.set_high(*high);
  return window;
}

Setter AddOnlyMoves(const std::string& game, v1::SearchOptions& options) {
  return [&](const std::string& list) {
    const int before = options.only_moves_size();
    const absl::Status status = Text([&](const std::string& text) {
      for (std::string& move : SplitMoves(game, text)) options.add_only_moves(std::move(move));
    })(list);
    const bool empty = status.ok() && options.only_moves_size() == before;
    return empty ? absl::InvalidArgumentError("name at least one move") : status;
  };
}

}  // namespace

FlagGroup SearchFlags(v1::SearchOptions& options) {
  using google::protobuf::util::TimeUtil;
  return {
      "Search (with no limit, until the value is proven)",
      {
          {"--time", "TIME", "Stop after this long for a position: 200ms, 5s",
           PositiveDuration([&](std::chrono::nanoseconds time) {
             *options.mutable_time_limit() = TimeUtil::NanosecondsToDuration(time.count());
           })},
          {"--depth", "N", "Look N moves ahead",
           InRange(1U, kMaxCount, [&](uint32_t depth) { options.set_depth_limit(depth); })},
          {"--nodes", "N", "Stop after N nodes",
           InRange<uint64_t>(1, UINT64_MAX, [&](uint64_t n) { options.set_node_limit(n); })},
          {"--window", "LOW,HIGH", "Find the value only if it lies between; -1,1 asks who wins",
           Parsed(ParseWindow, [&](const v1::Window& w) { *options.mutable_window() = w; })},
          {"--mate", "N",
           "Chess: find the shortest mate within N moves, or show that there is none",
           InRange(1U, kMaxCount, [&](uint32_t moves) { options.set_mate_limit(moves); })},
          {"--guess", "N", "The first test value",
           InRange(INT32_MIN, INT32_MAX, [&](int32_t guess) { options.set_guess(guess); })},
          {"--algorithm", "NAME", "mtdf, or another that `cutnode games` lists",
           Text([&](const std::string& name) { options.set_algorithm(name); })},
          {"--cold", "", "Use nothing that earlier searches left in the table, and no book",
           [&](const std::string&) {
             options.set_cold(true);
             return absl::OkStatus();
           }},
          {"--no-book", "", "Use no opening book",
           [&](const std::string&) {
             options.set_no_book(true);
             return absl::OkStatus();
           }},
          {"--pv-limit", "N", "Cut lines to N moves; 1 spares the search for them",
           InRange(1U, kMaxCount, [&](uint32_t moves) { options.set_pv_limit(moves); })},
          {"--threads", "N", "Use at most N threads; the private server gets that many",
           InRange(1U, kMaxCount, [&](uint32_t threads) { options.set_threads(threads); })},
          {"--split-policy", "NAME", "When to share out a node: predicted, eldest or eager",
           OneOf({"predicted", "eldest", "eager"},
                 [&](int i) { options.set_split_policy(static_cast<v1::SplitPolicy>(i + 1)); })},
          {"--parallel-probes", "N", "Probe up to N test values at once",
           InRange(1U, kMaxCount, [&](uint32_t probes) { options.set_parallel_probes(probes); })},
          {"--priority", "NAME", "On a busy server: interactive, or bulk as files are by default",
           OneOf({"interactive", "bulk"},
                 [&](int i) { options.set_priority(static_cast<v1::Priority>(i + 1)); })},
      }};
}

FlagGroup EachMoveFlags(v1::SearchOptions& options) {
  FlagGroup group = SearchFlags(options);
  group.title = "Search, for each move (with no limit, for at most 1s)";
  Redescribe(group, "--time", "Stop after this long for a move: 200ms, 5s");
  std::erase_if(group.flags, [](const Flag& flag) {
    return flag.name == "--window" || flag.name == "--guess" || flag.name == "--mate";
  });
  return group;
}

bool HasLimit(const v1::SearchOptions& options) {
  return options.has_time_limit() || options.depth_limit() > 0 || options.node_limit() > 0;
}

void LimitByDefault(v1::SearchOptions& options) {
  if (!HasLimit(options)) options.mutable_time_limit()->set_seconds(1);
}

FlagGroup MoveFlags(const std::string& game, v1::SearchOptions& options) {
  return {"Moves",
          {
              {"--all-moves", "", "Score every legal move, under the same limits",
               [&](const std::string&) {
                 options.set_all_moves(true);
                 return absl::OkStatus();
               }},
              {"--top-moves", "N", "Score only the best N",
               InRange(1U, UINT32_MAX, [&](uint32_t count) { options.set_top_moves(count); })},
              {.name = "--only",
               .value = "MOVES",
               .help = "Allow only these first moves, apart by commas or spaces",
               .set = AddOnlyMoves(game, options),
               .repeats = true},
          }};
}

FlagGroup SkillFlags(v1::SearchOptions& options) {
  return {"Strength",
          {
              {"--skill", "1..10", "Play weaker: 1 loses to a beginner, and 10 is full strength",
               InRange(1U, kFullSkill, [&](uint32_t level) { options.set_skill(level); })},
              {"--seed", "N", "The same seed gives the same move",
               InRange<uint64_t>(0, UINT64_MAX, [&](uint64_t seed) { options.set_seed(seed); })},
          }};
}

}  // namespace cutnode::client
