#include <fmt/format.h>

#include "client/cli/commands/command.h"
#include "client/cli/console.h"
#include "client/cli/flags/values.h"
#include "client/cli/render/json.h"
#include "client/cli/render/result.h"
#include "client/cli/session.h"

namespace cutnode::client {
namespace {

std::string RenderGames(const v1::ListGamesResponse& list) {
  std::string text;
  for (const v1::GameInfo& game : list.games()) {
    text += Row(game.name(), game.summary()) + Row("  position", game.position_notation()) +
            Row("  move", game.move_notation()) + Row("  value", game.value_meaning()) +
            Row("  example", game.example()) + "\n";
  }
  return text + Row("algorithms", fmt::format("{}", fmt::join(list.algorithms(), ", ")));
}

class Games : public Command {
 public:
  Syntax Declare() override {
    return {"games",
            "List the games, their notations and the algorithms",
            {{"Output", {{"--json", "", "Print one line of JSON", TurnOn(json_)}}},
             server_.Declare(/*searches=*/false)}};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    absl::StatusOr<Session> session = Session::Open(server_, 1, interrupt);
    if (!session.ok()) return Fail(session.status());
    const absl::StatusOr<v1::ListGamesResponse> list = session->client().ListGames(session->call());
    if (!list.ok()) return Fail(session->Explain(list.status()));
    if (json_) {
      PrintVerbatim(ToJson(*list));
    } else {
      Print(RenderGames(*list));
    }
    return ExitStatus::kDone;
  }

 private:
  ServerFlags server_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeGames() { return std::make_unique<Games>(); }

}  // namespace cutnode::client
