#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

#include "client/cli/commands/command.h"
#include "client/cli/console.h"
#include "client/cli/flags/position.h"
#include "client/cli/flags/search.h"
#include "client/cli/flags/values.h"
#include "client/cli/render/comparison.h"
#include "client/cli/render/json.h"
#include "client/cli/session.h"
#include "client/text/interrupted.h"

namespace cutnode::client {
namespace {

using Steady = std::chrono::steady_clock;

constexpr char kCompareExamples[] = R"(Examples:
  cutnode compare tree '[[3,5],[2,9]]'
  cutnode compare generated width=8,depth=8 --algorithm alphabeta,sss,mtdf

Each algorithm runs cold, and on one thread unless --threads says otherwise. Without --time, one
that has not finished after 2 s is given up.)";

constexpr std::chrono::seconds kPatience{2};
// A trace lists no more.
constexpr uint64_t kMaxCountedNodes = 20'000;

// Runs the algorithms on one position.
class Contest {
 public:
  // Without `patience`, only the options end a search.
  Contest(Session& session, v1::SearchRequest request, std::optional<Steady::duration> patience)
      : session_(session), request_(std::move(request)), patience_(patience) {}

  absl::StatusOr<Entrant> Enter(const std::string& algorithm) {
    const StatusLine status(algorithm);
    Entrant entrant{.algorithm = algorithm};
    Answer answer = Search(algorithm, /*trace=*/false);
    if (answer.status() == GivenUp()) return entrant;
    if (!answer.ok()) return answer.status();
    entrant.result = *std::move(answer);
    entrant.distinct_leaves = DistinctLeaves(algorithm, entrant.result->stats().nodes());
    return entrant;
  }

 private:
  static absl::Status GivenUp() { return absl::CancelledError("given up"); }

  // From a second search, if its trace is whole and took the same paths as the one that was timed.
  std::optional<int> DistinctLeaves(const std::string& algorithm, uint64_t nodes) {
    if (nodes > kMaxCountedNodes) return std::nullopt;
    const Answer traced = Search(algorithm, /*trace=*/true);
    if (!traced.ok() || traced->stats().nodes() != nodes) return std::nullopt;
    const v1::Trace& trace = traced->trace();
    return trace.truncated() || trace.depth() > 0 ? std::nullopt
                                                  : std::optional(trace.leaves_size());
  }

  // Patience is no time limit, since under one the server mixes in shallow searches of its own.
  // Nor is the search watched, since a report after each probe would count in its time.
  Answer Search(const std::string& algorithm, bool trace) {
    std::stop_source give_up;
    const std::stop_callback on_interrupt(session_.call().stop, [&] { give_up.request_stop(); });
    const std::jthread timer([&](const std::stop_token& done) {
      if (patience_ && SleepUntil(Steady::now() + *patience_, done)) give_up.request_stop();
    });
    request_.mutable_options()->set_algorithm(algorithm);
    request_.mutable_options()->set_trace(trace);
    Answer answer = session_.client().Search(request_, {.stop = give_up.get_token()});
    if (answer.ok()) return answer;
    const bool given_up = give_up.stop_requested() && !session_.call().stop.stop_requested();
    return given_up ? GivenUp() : session_.Explain(answer.status());
  }

  Session& session_;
  v1::SearchRequest request_;
  std::optional<Steady::duration> patience_;
};

class Compare : public Command {
 public:
  Syntax Declare() override {
    FlagGroup search = SearchFlags(options_);
    search.title = "Search, for each algorithm";
    std::erase_if(search.flags, [](const Flag& flag) { return flag.name == "--cold"; });
    Redescribe(search, "--algorithm", "Only these, apart by commas").value = "NAMES";
    const FlagGroup output{"Output",
                           {{"--json", "", "Print one line of JSON an algorithm", TurnOn(json_)}}};
    return {"compare",
            "Run every algorithm on one position, and tabulate their costs",
            {position_.Declare(), search, output, server_.Declare(/*searches=*/true)},
            kCompareExamples};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    const absl::Status status = RunAll(interrupt);
    if (!json_ && !entrants_.empty()) Print(RenderComparison(entrants_, minimum_));
    if (status.ok()) return ExitStatus::kDone;
    if (json_ && status != Interrupted()) PrintVerbatim(ErrorJson(1, status));
    return Fail(status);
  }

 private:
  absl::Status RunAll(const std::stop_token& interrupt) {
    absl::StatusOr<v1::Position> position = position_.Single(interrupt);
    if (!position.ok()) return position.status();
    options_.set_cold(true);
    options_.set_threads(std::max(options_.threads(), 1U));
    absl::StatusOr<Session> session = Session::Open(server_, options_.threads(), interrupt);
    if (!session.ok()) return session.status();
    const absl::StatusOr<std::vector<std::string>> algorithms = Algorithms(*session);
    if (!algorithms.ok()) return algorithms.status();

    const Steady::time_point start = Steady::now();
    const auto description = session->client().Describe(*position, session->call());
    if (!description.ok()) return session->Explain(description.status());
    for (const std::string& warning : description->warnings()) Note("warning: " + warning);
    NoteMinimum(*description);
    std::optional<Steady::duration> patience;  // A large tree takes time to be sent and read.
    if (!options_.has_time_limit()) patience = kPatience + (Steady::now() - start);

    v1::SearchRequest request;
    *request.mutable_position() = *std::move(position);
    *request.mutable_options() = options_;
    Contest contest(*session, std::move(request), patience);
    for (const std::string& algorithm : *algorithms) {
      absl::StatusOr<Entrant> entrant = contest.Enter(algorithm);
      if (!entrant.ok()) return entrant.status();
      if (json_) PrintVerbatim(EntrantJson(*entrant, minimum_));
      entrants_.push_back(*std::move(entrant));
    }
    return absl::OkStatus();
  }

  absl::StatusOr<std::vector<std::string>> Algorithms(Session& session) const {
    std::vector<std::string> named = SplitList(options_.algorithm());
    if (!named.empty()) return named;
    const absl::StatusOr<v1::ListGamesResponse> list = session.client().ListGames(session.call());
    if (!list.ok()) return session.Explain(list.status());
    return std::vector(list->algorithms().begin(), list->algorithms().end());
  }

  // A window needs only one of the two solution trees.
  void NoteMinimum(const v1::DescribePositionResponse& position) {
    if (position.uniform_depth() == 0 || options_.has_window()) return;
    const uint32_t horizon = options_.depth_limit() > 0 ? options_.depth_limit() : UINT32_MAX;
    minimum_ = {position.legal_move_count(), std::min(position.uniform_depth(), horizon)};
  }

  PositionFlags position_;
  v1::SearchOptions options_;
  ServerFlags server_;
  bool json_ = false;

  std::vector<Entrant> entrants_;
  std::optional<KnuthMoore> minimum_;
};

}  // namespace

std::unique_ptr<Command> MakeCompare() { return std::make_unique<Compare>(); }

}  // namespace cutnode::client
