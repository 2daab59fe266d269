#include "engine/engine.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "engine/analysis/review.h"
#include "engine/analysis/selection.h"
#include "engine/catalog.h"
#include "games/chess/endgame/syzygy.h"
#include "games/quote.h"
#include "search/parallel/pool.h"
#include "search/selective/history.h"

namespace cutnode {
namespace {

absl::StatusOr<AlgorithmInfo> FindAlgorithm(const std::string& name) {
  if (name.empty()) return kAlgorithms.front();
  const auto* found =
      std::ranges::find(kAlgorithms, absl::AsciiStrToLower(name), &AlgorithmInfo::name);
  if (found != kAlgorithms.end()) return *found;
  return absl::InvalidArgumentError(
      fmt::format("options.algorithm: there is no algorithm {}; use one of {}", Quote(name),
                  fmt::join(Engine::Algorithms(), ", ")));
}

absl::Status CheckRange(std::string_view field, int value, int least, int most) {
  if (value >= least && value <= most) return absl::OkStatus();
  return absl::InvalidArgumentError(
      fmt::format("options.{}: {} is out of range; use {} to {}", field, value, least, most));
}

absl::Status CheckOptions(const SearchOptions& options, std::optional<int> mate_limit) {
  if (options.window.low >= options.window.high) {
    return absl::InvalidArgumentError(
        fmt::format("options.window: low ({}) must be less than high ({}); -1,1 asks who wins",
                    options.window.low, options.window.high));
  }
  if (mate_limit && options.window != Window{}) {
    return absl::InvalidArgumentError(
        "options.mate_limit: it takes the place of a window; drop one");
  }
  absl::Status status = CheckRange("threads", options.threads, 0, Engine::kMaxThreads);
  status.Update(
      CheckRange("parallel_probes", options.parallel_probes, 0, Engine::kMaxParallelProbes));
  status.Update(CheckRange("mate_limit", mate_limit.value_or(1), 1, kMaxMatePlies / 2));
  status.Update(CheckRange("depth_limit", options.limits.depth.value_or(1), 1, Engine::kMaxDepth));
  return status;
}

absl::Status CheckPerft(const SearchRequest& request) {
  if (!request.perft_depth) return absl::OkStatus();
  if (!request.selection.plain() || request.options.limits.depth || request.mate_limit ||
      request.options.window != Window{} || request.trace || request.proof) {
    return absl::InvalidArgumentError(
        "options.perft_depth: it takes the place of a search; give no more than a time or node "
        "limit with it");
  }
  return CheckRange("perft_depth", *request.perft_depth, 1, Engine::kMaxPerftDepth);
}

absl::StatusOr<SearchResult> CountSequences(const Position& position, const Job& job, int depth) {
  if (!position.ends_in_mate()) {
    return absl::InvalidArgumentError("options.perft_depth: it is for chess; leave it out");
  }
  Owner owner = job.NewOwner(position.PollInterval());
  SearchResult result{.position = position.Text(),
                      .warnings = position.warnings(),
                      .player = position.Mover(),
                      .move_number = position.MoveNumber(),
                      .perft = position.Perft(depth, owner.worker())};
  Findings<std::string>& findings = result.findings;
  findings.stop_reason = owner.halted() ? owner.stop_reason() : StopReason::kDepth;
  findings.counters = owner.worker().counters();
  findings.seconds = owner.seconds();
  return result;
}

// A fail-soft bound depends on what the table held, and may need a far larger proof than the
// window's end does.
std::optional<Bounds> ClaimOf(Bounds found, Window window) {
  if (found.lower >= window.high) return Bounds{.lower = window.high};
  if (found.upper <= window.low) return Bounds{.upper = window.low};
  return found.exact() ? std::optional(found) : std::nullopt;
}

// In a game that ends in mate, only the ply of a mate puts an end to the lines of a proof.
Window MateWindow(const Job& job, Bounds found) {
  if (job.mate_limit) return found.exact() ? Window{} : Window{MateIn(*job.mate_limit + 1)};
  if (found.lower >= job.options.window.high) return {.high = found.lower};
  return found.upper <= job.options.window.low ? Window{.low = found.upper} : Window{};
}

// Proves the value that `job` found, or else that it lies beyond the window's end. The job's limits
// on time and nodes go on counting.
absl::StatusOr<proof::Built> ProveFindings(const Position& position, Job job,
                                           const Findings<std::string>& found,
                                           const proof::Budget& budget) {
  const std::optional<Bounds> claim = ClaimOf(
      found.bounds, position.ends_in_mate() ? MateWindow(job, found.bounds) : job.options.window);
  if (!claim) return proof::StoppedError(found.stop_reason);
  if (std::optional<uint64_t>& nodes = job.options.limits.nodes) {
    *nodes -= std::min(*nodes, found.counters.nodes);
  }
  Owner owner(job.pool, job.options, job.stop, position.PollInterval());
  return position.Prove(*claim, budget, job, owner);
}

// The rules that a proof is built by can refute a plugin's knowledge, and with it the value.
absl::StatusOr<SearchResult> UnlessRefuted(const Position& position, SearchResult result) {
  if (position.fault() == nullptr || !absl::IsInternal(result.proof->status())) return result;
  return absl::FailedPreconditionError(
      "the plugin is faulty: its rules contradict the search's answer, so its `key` or its "
      "`bounds` is wrong");
}

template <class Answer>
absl::StatusOr<Answer> UnlessFaulty(const Position& position, absl::StatusOr<Answer> answer) {
  if (absl::Status status = StatusOf(position.fault()); !status.ok()) return status;
  return answer;
}

ProgressCallback UntilFaulty(const Position& position, const ProgressCallback& on_progress) {
  if (!on_progress) return nullptr;
  return [&](SearchResult progress) {
    if (StatusOf(position.fault()).ok()) on_progress(std::move(progress));
  };
}

}  // namespace

absl::StatusOr<std::unique_ptr<Engine>> Engine::Create(int threads, size_t table_bytes,
                                                       size_t tree_bytes) {
  if (threads < 1 || threads > kMaxThreads) {
    return absl::InvalidArgumentError(
        fmt::format("{} threads are out of range; use 1 to {}", threads, kMaxThreads));
  }
  if (table_bytes < kMinTableBytes) {
    return absl::InvalidArgumentError(fmt::format(
        "a table of {} bytes is too small; use at least {}", table_bytes, kMinTableBytes));
  }
  absl::StatusOr<std::unique_ptr<Table>> table = Table::Create(table_bytes, threads);
  if (!table.ok()) return table.status();
  return std::unique_ptr<Engine>(new Engine(*std::move(table), threads, tree_bytes));
}

Engine::Engine(std::unique_ptr<Table> table, int threads, size_t tree_bytes)
    : table_(std::move(table)), pool_(std::make_unique<Pool>(threads)), tree_budget_(tree_bytes) {}

Engine::~Engine() = default;

absl::Status Engine::UseSyzygy(const std::string& folders) { return chess::LoadSyzygy(folders); }

std::vector<GameInfo> Engine::Games() { return ListGames(); }

std::vector<std::string_view> Engine::Algorithms() {
  std::vector<std::string_view> names;
  names.reserve(kAlgorithms.size());
  for (const AlgorithmInfo& algorithm : kAlgorithms) names.push_back(algorithm.name);
  return names;
}

absl::StatusOr<Description> Engine::Describe(PositionRequest request, bool book_keys) {
  const OpenedPosition position = OpenPosition(std::move(request));
  if (!position.ok()) return position.status();
  Description description = (*position)->Describe();
  if (book_keys) {
    absl::StatusOr<BookKeys> keys = (*position)->KeysForBook();
    if (!keys.ok()) return UnlessFaulty<Description>(**position, keys.status());
    description.book_keys = *std::move(keys);
  }
  return UnlessFaulty<Description>(**position, std::move(description));
}

absl::Status Engine::Check(const SearchRequest& request) {
  absl::Status status = FindAlgorithm(request.algorithm).status();
  status.Update(CheckOptions(request.options, request.mate_limit));
  status.Update(CheckSelection(request));
  status.Update(CheckPerft(request));
  return status;
}

absl::StatusOr<SearchResult> Engine::Search(SearchRequest request, const StopSignal& stop,
                                            const ProgressCallback& on_progress) {
  if (absl::Status status = Check(request); !status.ok()) return status;
  const OpenedPosition opened = OpenPosition(std::move(request.position));
  if (!opened.ok()) return opened.status();
  const Position& position = **opened;
  if (request.mate_limit && !position.ends_in_mate()) {
    return absl::InvalidArgumentError("options.mate_limit: this game has no mate; leave it out");
  }
  Job job = JobOf(request, position, stop);
  if (request.perft_depth) return CountSequences(position, job, *request.perft_depth);
  std::optional<Trace> trace;
  if (request.trace) job.trace = &trace.emplace();
  absl::StatusOr<SearchResult> result =
      SearchSelection(position, job, request.selection, UntilFaulty(position, on_progress));
  if (result.ok()) {
    result->trace = std::move(trace);
    if (request.proof) {
      result->proof = ProveFindings(position, job, result->findings, *request.proof);
      result = UnlessRefuted(position, *std::move(result));
    }
  }
  return UnlessFaulty(position, std::move(result));
}

absl::StatusOr<std::shared_ptr<Position>> Engine::OpenGame(PositionRequest request) {
  return OpenPosition(std::move(request));
}

absl::StatusOr<MoveReview> Engine::Review(Position& game, const SearchRequest& request,
                                          size_t number, const StopSignal& stop) {
  if (absl::Status status = CheckReview(request); !status.ok()) return status;
  if (absl::Status status = Check(request); !status.ok()) return status;
  return UnlessFaulty(game,
                      ReviewMove(game, number, JobOf(request, game, stop), request.selection));
}

Job Engine::JobOf(const SearchRequest& request, const Position& position, const StopSignal& stop) {
  Job job{*table_, *pool_, *FindAlgorithm(request.algorithm), request.options, stop, &tree_budget_};
  job.mate_limit = request.mate_limit;
  if (position.ends_in_mate() && !request.options.cold) job.experience = LatestExperience();
  // A level of skill plays alike on every server, and a mate limit asks only for what is proven.
  job.tablebases = job.algorithm.driver == Driver::kMtdf && !request.trace &&
                   !request.selection.weakened() && !request.mate_limit;
  // The papers' serial algorithms and traces are there to be studied, so they do their own work.
  if (!request.no_book && !request.options.cold && !request.trace && job.algorithm.driver) {
    job.options.book = books_.Find(position.BookShelf());
  }
  if (const Fault* fault = position.fault()) job.options.limits.abandoned = &fault->raised();
  return job;
}

std::shared_ptr<Experience> Engine::LatestExperience() {
  const MutexLock lock(mutex_);
  if (experience_.use_count() == 1) {
    experience_->corrections.Fade();
  } else {
    experience_ = std::make_shared<Experience>();
  }
  return experience_;
}

void Engine::MakeWay() { pool_->MakeWay(); }
void Engine::SetCpuQuota(double cores) { pool_->SetCpuQuota(cores); }

int Engine::threads() const { return pool_->threads(); }
size_t Engine::table_bytes() const { return table_->bytes(); }
double Engine::TableFill() const { return table_->Fill(); }

}  // namespace cutnode
