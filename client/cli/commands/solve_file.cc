#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "client/cli/commands/solve.h"
#include "client/cli/commands/tally.h"
#include "client/cli/console.h"
#include "client/cli/render/json.h"
#include "client/cli/render/result.h"
#include "client/formats/position_file.h"
#include "client/text/interrupted.h"

namespace cutnode::client {
namespace {

// Answers a file's lines in order. Its methods return whether to go on.
class FileSolver {
 public:
  FileSolver(const SolveFlags& flags, const PositionFile& file, Session& session, Tally& tally)
      : flags_(flags), file_(file), session_(session), tally_(tally) {}

  bool SolveChunk(std::span<Line> lines) {
    const auto is_readable = [](const Line& line) { return line.text.ok(); };
    while (!lines.empty()) {
      const size_t run = std::ranges::find_if_not(lines, is_readable) - lines.begin();
      if (run == 0) tally_.CountError(lines.front().number, lines.front().text.status());
      if (run > 0 && !SolveRun(lines.first(run))) return false;
      lines = lines.subspan(std::max<size_t>(run, 1));
    }
    status_.Set("");  // Someone may be typing the next line.
    return true;
  }

 private:
  bool SolveRun(std::span<Line> lines) {
    if (!flags_.proof.wanted()) return SolveBatch(lines);
    return std::ranges::all_of(lines, [&](Line& line) { return ProveLine(line); });
  }

  bool ProveLine(Line& line) {
    ShowPlace(line);
    v1::SearchOptions options = flags_.options;
    if (options.priority() == v1::PRIORITY_UNSPECIFIED) options.set_priority(v1::PRIORITY_BULK);
    const auto [answer, no_proof] =
        ProveToFile(session_, flags_.position.From(std::move(*line.text)), options,
                    flags_.proof.max_bytes, flags_.proof.PathForLine(line.number), [](auto&) {});
    const bool going = Report(line.number, answer);
    if (!answer.ok()) return going && absl::IsInvalidArgument(answer.status());
    tally_.CountNoProof(line.number, no_proof);
    return going && (no_proof.ok() || MetLimit(no_proof) || absl::IsResourceExhausted(no_proof));
  }

  bool SolveBatch(std::span<Line> lines) {
    v1::SearchBatchRequest request;
    *request.mutable_options() = flags_.options;
    for (Line& line : lines) *request.add_positions() = flags_.position.From(std::move(*line.text));

    size_t answered = 0;
    bool going = true;
    ShowPlace(lines.front());
    const absl::Status status =
        session_.client().Batch(std::move(request), session_.call(), [&](const Answer& answer) {
          going = Report(lines[answered++].number, answer);
          if (answered < lines.size()) ShowPlace(lines[answered]);
          return going;
        });
    if (status.ok() || !going) return going;
    tally_.CountError(lines[answered].number, session_.Explain(status));
    // A line that is too large for the server travels alone.
    return absl::IsInvalidArgument(status) && lines.size() == 1 && !BlamesFlags(status);
  }

  bool Report(int64_t line, const Answer& answer) {
    if (!answer.ok()) {
      tally_.CountError(line, session_.Explain(answer.status()));
      return !BlamesFlags(answer.status());
    }
    tally_.Warn(line, answer->warnings());
    if (flags_.json) {
      PrintVerbatim(ToJson(WithDoubt(*answer, file_)));
    } else {
      const std::string proof =
          answer->has_proof()
              ? "; proven " + RenderProof(answer->proof(), flags_.proof.PathForLine(line))
              : "";
      Print(fmt::format("{}: {}{}", RenderName(answer->position()),
                        RenderBrief(*answer, flags_.options.mate_limit() > 0), proof));
    }
    tally_.Count(line, *answer);
    const absl::Status shown = flags_.trace.Show(*answer, flags_.json);
    if (!shown.ok()) tally_.CountError(line, shown);
    return !WasCutShort(answer);
  }

  void ShowPlace(const Line& line) { status_.Set(fmt::format("line {}", line.number)); }

  const SolveFlags& flags_;
  const PositionFile& file_;
  Session& session_;
  Tally& tally_;
  StatusLine status_{""};
};

}  // namespace

ExitStatus SolveFile(const SolveFlags& flags, const std::stop_token& interrupt) {
  const auto fail = [&](const absl::Status& error) {
    if (flags.json && error != Interrupted()) PrintVerbatim(ErrorJson(1, error));
    return Fail(error);
  };
  absl::StatusOr<PositionFile> file = flags.position.OpenList(interrupt);
  if (!file.ok()) return fail(file.status());
  if (absl::Status status = flags.proof.Prepare(/*for_list=*/true); !status.ok())
    return fail(status);
  absl::StatusOr<Session> session = Session::Open(flags.server, flags.options.threads(), interrupt);
  if (!session.ok()) return fail(session.status());

  Tally tally(flags.json, flags.check, file->name());
  FileSolver solver(flags, *file, *session, tally);
  std::vector<Line> chunk = file->NextChunk();
  while (!chunk.empty() && solver.SolveChunk(chunk)) chunk = file->NextChunk();

  if (!interrupt.stop_requested() && !file->status().ok()) {
    return std::max(Fail(file->status()), tally.exit_status());
  }
  const bool finished = chunk.empty() && !interrupt.stop_requested();
  if (!flags.json || flags.check) Note((finished ? "" : "stopped after ") + tally.Summary());
  return tally.exit_status();
}

}  // namespace cutnode::client
