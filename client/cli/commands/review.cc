#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "client/cli/commands/command.h"
#include "client/cli/commands/review.h"
#include "client/cli/commands/tally.h"
#include "client/cli/console.h"
#include "client/cli/flags/position.h"
#include "client/cli/flags/search.h"
#include "client/cli/flags/values.h"
#include "client/cli/render/chess.h"
#include "client/cli/render/json.h"
#include "client/cli/render/review.h"
#include "client/cli/session.h"
#include "client/formats/position_file.h"
#include "common/output_file.h"

namespace cutnode::client {
namespace {

constexpr char kReviewExamples[] = R"(Examples:
  cutnode review connect4 4453623
  cutnode review othello f5d6c3d3c4f4 --time 200ms --plot game.svg
  cutnode review chess --file games.pgn --pgn annotated.pgn

Values are for the side that moved, and ~ marks an estimate; in chess they are pawns for White. ?? is
a blunder, ? a mistake and ?! an inaccuracy. Ctrl-C prints the moves that are done, which are the
last.)";

class Review : public Command {
 public:
  Syntax Declare() override {
    FlagGroup game = position_.Declare();
    game.title = "Game";
    Redescribe(game, "POSITION", "The moves, in the game's notation").name = "MOVES";
    Redescribe(game, "--file", "Games, one a line or in PGN, GGF or WTHOR; - is standard input");
    Redescribe(game, "--moves", "Further moves, apart by commas or spaces");
    const FlagGroup output{
        "Output",
        {{"--json", "", "Print one line of JSON a move", TurnOn(json_)},
         {"--plot", "FILE", "Draw the value after each move, as SVG", Verbatim(plot_)},
         {"--pgn", "FILE", "Chess: write the games with evaluations, marks and better lines",
          Verbatim(pgn_)}}};
    return {"review",
            "Judge each move of a game",
            {game, EachMoveFlags(options_), output, server_.Declare(/*searches=*/true)},
            kReviewExamples};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    LimitByDefault(options_);
    if (!json_ && pgn_.empty()) options_.set_pv_limit(1);
    const ExitStatus reviewed = ReviewAll(interrupt);
    const absl::Status written =
        annotated_.empty() ? absl::OkStatus() : WriteFile(pgn_, annotated_);
    return written.ok() ? reviewed : std::max(reviewed, Fail(written));
  }

 private:
  ExitStatus ReviewAll(const std::stop_token& interrupt) {
    absl::Status status = CheckPlot();
    status.Update(CheckPgn());
    if (status.ok() && position_.NamesList()) return ReviewFile(interrupt);
    Tally tally(json_, /*check=*/false, "");
    if (status.ok()) {
      const absl::StatusOr<v1::Position> game = position_.Single(interrupt);
      status =
          game.ok() ? position_.Explain(ReviewGame(*game, tally, 1, interrupt)) : game.status();
    }
    if (!status.ok()) tally.CountError(1, status);
    return tally.exit_status();
  }

  absl::Status CheckPgn() const {
    if (pgn_.empty()) return absl::OkStatus();
    if (absl::EqualsIgnoreCase(position_.game, "chess")) return CheckWritable(pgn_);
    return absl::InvalidArgumentError("--pgn: it is for chess; leave it out");
  }

  absl::Status CheckPlot() const {
    if (plot_.empty()) return absl::OkStatus();
    if (absl::EndsWithIgnoreCase(plot_, ".svg")) return CheckWritable(plot_);
    return absl::InvalidArgumentError("--plot: it draws SVG; name a file that ends in .svg");
  }

  ExitStatus ReviewFile(const std::stop_token& interrupt) {
    absl::StatusOr<PositionFile> file = position_.OpenList(interrupt);
    Tally tally(json_, /*check=*/false, file.ok() ? file->name() : "");
    if (!file.ok()) {
      tally.CountError(1, file.status());
      return tally.exit_status();
    }
    for (std::vector<Line> chunk; !(chunk = file->NextChunk()).empty();) {
      for (const Line& line : chunk) {
        if (!json_ && games_ > 0) Print(fmt::format("\nThe game at line {}:", line.number));
        const absl::Status status =
            line.text.ok() ? ReviewGame(position_.From(*line.text), tally, line.number, interrupt)
                           : line.text.status();
        if (status.ok()) continue;
        tally.CountError(line.number, status);
        if (!absl::IsInvalidArgument(status) || BlamesFlags(status)) return tally.exit_status();
      }
    }
    return file->status().ok() ? tally.exit_status() : Fail(file->status());
  }

  absl::Status ReviewGame(const v1::Position& game, Tally& tally, int64_t line,
                          const std::stop_token& interrupt) {
    if (!session_.ok()) session_ = Session::Open(server_, options_.threads(), interrupt);
    if (!session_.ok()) return session_.status();
    std::vector<v1::ReviewResponse> moves;
    absl::Status status = CollectReview(*session_, game, options_, moves);
    if (!moves.empty()) tally.Warn(line, moves.back().result().warnings());
    if (!moves.empty()) status.Update(Show(moves));
    return status;
  }

  absl::Status Show(const std::vector<v1::ReviewResponse>& moves) {
    if (json_) {
      for (const v1::ReviewResponse& move : moves) PrintVerbatim(ToJson(move));
    } else {
      Print(RenderReview(moves));
    }
    ++games_;
    if (!pgn_.empty()) {
      if (!IsChess(moves.front().result()))
        return absl::FailedPreconditionError("--pgn: this server is too old to give SAN");
      if (moves.front().number() == 1) {
        annotated_ += ReviewAsPgn(moves);
      } else {
        Note("--pgn: a game whose review is incomplete is left out");
      }
    }
    if (plot_.empty()) return absl::OkStatus();
    if (games_ == 2) Note("--plot: it shows the file's first game only");
    return games_ == 1 ? WriteFile(plot_, ReviewAsSvg(moves)) : absl::OkStatus();
  }

  PositionFlags position_;
  v1::SearchOptions options_;
  ServerFlags server_;
  bool json_ = false;
  std::string plot_;
  std::string pgn_;

  absl::StatusOr<Session> session_;  // Opened for the first game.
  int64_t games_ = 0;
  std::string annotated_;  // For --pgn.
};

}  // namespace

absl::Status CollectReview(Session& session, const v1::Position& game,
                           const v1::SearchOptions& options,
                           std::vector<v1::ReviewResponse>& moves) {
  v1::ReviewRequest request;
  *request.mutable_position() = game;
  *request.mutable_options() = options;
  StatusLine line("reviewing the last move");
  const absl::Status status =
      session.client().Review(request, session.call(), [&](v1::ReviewResponse move) {
        line.Set(fmt::format("reviewing move {}", move.number() - 1));
        moves.push_back(std::move(move));
      });
  std::ranges::reverse(moves);
  return status.ok() ? status : session.Explain(status);
}

std::unique_ptr<Command> MakeReview() { return std::make_unique<Review>(); }

}  // namespace cutnode::client
