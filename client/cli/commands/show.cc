#include "client/cli/commands/command.h"
#include "client/cli/commands/tally.h"
#include "client/cli/console.h"
#include "client/cli/flags/position.h"
#include "client/cli/flags/values.h"
#include "client/cli/render/chess.h"
#include "client/cli/render/json.h"
#include "client/cli/render/result.h"
#include "client/cli/session.h"
#include "client/formats/position_file.h"

namespace cutnode::client {
namespace {

std::string RenderDescription(const v1::DescribePositionResponse& position) {
  const std::string text = RenderBoard(position) + "\n" + Row("Game", position.game()) +
                           Row("Position", RenderName(position.position()));
  if (position.game_over() && IsChess(position)) {
    const char* const mate = Turn::Of(position).white ? "0-1" : "1-0";
    return text + Row("Result", position.outcome() == 0 ? "1/2-1/2" : mate);
  }
  if (position.game_over()) return text + Row("Value", std::to_string(position.outcome()));
  return text + RenderLegalMoves(position);
}

class Show : public Command {
 public:
  Syntax Declare() override {
    return {"show",
            "Draw a position, and list its legal moves",
            {position_.Declare(),
             {"Output", {{"--json", "", "Print one line of JSON a position", TurnOn(json_)}}},
             server_.Declare(/*searches=*/false)},
            "Example:\n  cutnode show connect4 4453"};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    absl::StatusOr<Session> session = Session::Open(server_, 1, interrupt);
    if (!session.ok()) return Fail(session.status());
    if (position_.NamesList()) return ShowFile(*session);
    const absl::StatusOr<v1::Position> position = position_.Single(interrupt);
    Tally tally(json_, /*check=*/false, "");
    const absl::Status status =
        position.ok() ? ShowOne(*session, *position, tally, 1, nullptr) : position.status();
    if (!status.ok()) tally.CountError(1, position_.Explain(status));
    return tally.exit_status();
  }

 private:
  absl::Status ShowOne(Session& session, const v1::Position& position, Tally& tally, int64_t line,
                       const PositionFile* file) const {
    const absl::StatusOr<v1::DescribePositionResponse> description =
        session.client().Describe(position, session.call());
    if (!description.ok()) return session.Explain(description.status());
    tally.Warn(line, description->warnings());
    if (json_) {
      PrintVerbatim(ToJson(file == nullptr ? *description : WithDoubt(*description, *file)));
    } else {
      Print(RenderDescription(*description) + (position_.NamesList() ? "\n" : ""));
    }
    return absl::OkStatus();
  }

  ExitStatus ShowFile(Session& session) const {
    absl::StatusOr<PositionFile> file = position_.OpenList(session.call().stop);
    if (!file.ok()) return Fail(file.status());
    Tally tally(json_, /*check=*/false, file->name());
    for (std::vector<Line> chunk; !(chunk = file->NextChunk()).empty();) {
      for (const Line& line : chunk) {
        const absl::Status status = line.text.ok() ? ShowOne(session, position_.From(*line.text),
                                                             tally, line.number, &*file)
                                                   : line.text.status();
        if (!status.ok()) tally.CountError(line.number, status);
        if (ExitStatusOf(status) == ExitStatus::kNoService) return ExitStatus::kNoService;
        if (BlamesFlags(status)) return tally.exit_status();
      }
    }
    return file->status().ok() ? tally.exit_status() : Fail(file->status());
  }

  PositionFlags position_;
  ServerFlags server_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeShow() { return std::make_unique<Show>(); }

}  // namespace cutnode::client
