#include "client/cli/commands/solve.h"

#include <optional>
#include <tuple>
#include <utility>

#include "client/cli/commands/command.h"
#include "client/cli/commands/tally.h"
#include "client/cli/console.h"
#include "client/cli/flags/search.h"
#include "client/cli/flags/values.h"
#include "client/cli/render/json.h"
#include "client/cli/render/result.h"
#include "client/text/display.h"
#include "client/text/interrupted.h"

namespace cutnode::client {
namespace {

constexpr char kSolveExamples[] = R"(Examples:
  cutnode solve connect4 4453
  cutnode solve connect4 4453 --all-moves
  cutnode solve connect4:8x7 --time 2s
  cutnode solve connect4 --file suite.txt --check
  cutnode solve tree '[[3,5],[2,9]]' --json
  cutnode solve connect4 32164625 --proof win.proof

Ctrl-C prints the best so far.)";

constexpr char kNoLimitAdvice[] =
    "this goes on until the value is proven. Ctrl-C prints the best so far; --time 5s sets a limit";

// A larger tree is not worth sending and reading twice for an outline of its first nodes.
constexpr size_t kMaxDrawnBytes = size_t{1} << 20;

// The result; after Ctrl-C, the latest progress. `no_proof` says why a wanted proof is lacking.
Answer WatchWithStatusLine(Session& session, const v1::WatchSearchRequest& request,
                           const ProofFlags& proof, absl::Status& no_proof) {
  StatusLine status("searching", HasLimit(request.options()) ? "" : kNoLimitAdvice);
  std::optional<v1::SearchResult> latest;
  const auto show = [&](const v1::SearchResult& progress) {
    status.Set(fmt::format("{}, after {}{}",
                           RenderStanding(progress, request.options().mate_limit() > 0),
                           FormatCount(progress.stats().nodes(), "node"),
                           proof.wanted() && progress.exact() ? "; building the proof" : ""));
    latest = progress;
  };
  Answer answer;
  if (proof.wanted()) {
    std::tie(answer, no_proof) = ProveToFile(session, request.position(), request.options(),
                                             proof.max_bytes, proof.path, show);
  } else {
    answer = session.client().Watch(request, session.call(), show);
  }
  if (answer.ok()) return answer;
  absl::Status error = session.Explain(answer.status());
  if (error != Interrupted()) return error;
  if (latest) return *std::move(latest);
  Note("interrupted before anything was known");
  return error;
}

absl::Status SolveOne(const SolveFlags& flags, const std::stop_token& interrupt, Tally& tally) {
  absl::StatusOr<v1::Position> position = flags.position.Single(interrupt);
  if (!position.ok()) return position.status();
  if (absl::Status status = flags.proof.Prepare(/*for_list=*/false); !status.ok()) return status;
  absl::StatusOr<Session> session = Session::Open(flags.server, flags.options.threads(), interrupt);
  if (!session.ok()) return session.status();
  v1::WatchSearchRequest request;
  *request.mutable_position() = *std::move(position);
  *request.mutable_options() = flags.options;

  absl::StatusOr<v1::DescribePositionResponse> description;
  if (!flags.json && request.position().text().size() <= kMaxDrawnBytes) {
    description = session->client().Describe(request.position(), session->call());
    if (!description.ok()) return session->Explain(description.status());
    tally.Warn(1, description->warnings());
    Print(RenderBoard(*description));
  }
  absl::Status no_proof;
  const Answer result = WatchWithStatusLine(*session, request, flags.proof, no_proof);
  if (!result.ok()) return result.status();
  if (!description.ok()) tally.Warn(1, result->warnings());

  if (flags.json) {
    PrintVerbatim(ToJson(*result));
  } else {
    Print(RenderWinner(*result) + (description.ok() ? "\n" : "") +
          RenderResult(*result, flags.options.mate_limit() > 0));
    if (result->has_proof()) Print(Row("Proof", RenderProof(result->proof(), flags.proof.path)));
  }
  tally.Count(1, *result);
  if (flags.check && !flags.json && tally.exit_status() == ExitStatus::kDone) {
    Print(Row("Check", "right"));
  }
  tally.CountNoProof(1, no_proof);
  return flags.trace.Show(*result, flags.json);
}

class Solve : public Command {
 public:
  Syntax Declare() override {
    const FlagGroup output{
        "Output",
        {
            {"--check", "", "Compare with the answer that each suite line carries",
             TurnOn(flags_.check)},
            {"--json", "", "Print one line of JSON a position", TurnOn(flags_.json)},
        }};
    return {"solve",
            "Find a position's value, best move and line",
            {flags_.position.Declare(), SearchFlags(flags_.options),
             MoveFlags(flags_.position.game, flags_.options), SkillFlags(flags_.options), output,
             flags_.proof.Declare(), flags_.trace.Declare(flags_.options),
             flags_.server.Declare(/*searches=*/true)},
            kSolveExamples};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    if (flags_.position.columns_from == 0U && !flags_.json)
      Note("the answer counts columns from 1");
    if (!flags_.json) {  // Text shows no line of a scored move, and none at all for a file.
      flags_.options.set_moves_pv_limit(1);
      if (flags_.position.NamesList() && !flags_.options.trace()) flags_.options.set_pv_limit(1);
    }
    absl::Status status = flags_.trace.Check(flags_.position.NamesList());
    if (status.ok() && flags_.position.NamesList()) return SolveFile(flags_, interrupt);
    Tally tally(flags_.json, flags_.check, "");
    if (status.ok()) status = SolveOne(flags_, interrupt, tally);
    if (!status.ok()) tally.CountError(1, flags_.position.Explain(status));
    return tally.exit_status();
  }

 private:
  SolveFlags flags_;
};

}  // namespace

std::unique_ptr<Command> MakeSolve() { return std::make_unique<Solve>(); }

}  // namespace cutnode::client
