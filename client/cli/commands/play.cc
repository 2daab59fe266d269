#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <random>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "client/cli/commands/command.h"
#include "client/cli/commands/review.h"
#include "client/cli/console.h"
#include "client/cli/flags/position.h"
#include "client/cli/flags/search.h"
#include "client/cli/flags/values.h"
#include "client/cli/line_editor.h"
#include "client/cli/render/board.h"
#include "client/cli/render/chess.h"
#include "client/cli/render/result.h"
#include "client/cli/render/review.h"
#include "client/cli/session.h"

namespace cutnode::client {
namespace {

constexpr char kPlayExamples[] = R"(Examples:
  cutnode play connect4 --skill 3
  cutnode play othello --as white --skill 6 --seed 7)";

constexpr char kPlayHelp[] =
    "Type a move, or: hint, undo, moves (lists the legal ones), board, review, help, quit.";
constexpr char kEndHelp[] =
    "Type undo to take back a move, or review to judge the game. Enter leaves.";

constexpr uint32_t kHintMoves = 3;
constexpr uint64_t kMaxDrawnSeed = 99'999;  // Short enough to type again.

// One game between the person at standard input and the server.
class Match {
 public:
  Match(Session& session, LineEditor& input, v1::Position start, v1::SearchOptions options)
      : session_(session), input_(input), game_(std::move(start)), options_(std::move(options)) {}

  // An empty `side` is the one to move.
  absl::Status Play(const std::string& side) {
    absl::Status status = Look();
    if (status.ok()) status = TakeSide(side);
    if (status.ok() && IsChess(now_)) status = BeginScoresheet();
    if (!status.ok()) return status;
    for (const std::string& warning : now_.warnings()) Note("warning: " + warning);
    if (game_.has_columns_from()) {  // From here on, moves go by the board's labels.
      game_.set_text(now_.position());
      game_.clear_moves();
      game_.clear_columns_from();
    }
    Print(fmt::format("You play {} against skill {}, with seed {}.\n{}", side_, options_.skill(),
                      options_.seed(), kPlayHelp));
    while (status.ok() && !quit_) {
      status = now_.game_over()               ? End()
               : now_.side_to_move() == side_ ? PersonsTurn()
                                              : ServersTurn();
    }
    if (!game_.moves().empty()) Print(Row("Played", Played()));
    return status;
  }

 private:
  // As --moves takes it. A tree's names may hold spaces.
  std::string Played() const {
    if (IsChess(now_)) return first_turn_.Line(scoresheet_, /*gap=*/"");
    const auto has_space = [](const std::string& move) { return absl::StrContains(move, ' '); };
    return fmt::format(
        "{}", fmt::join(game_.moves(), std::ranges::any_of(game_.moves(), has_space) ? ", " : " "));
  }

  // Asks for the SAN of the moves that the game came with.
  absl::Status BeginScoresheet() {
    v1::Position earlier = game_;
    while (true) {
      const auto then = session_.client().Describe(earlier, session_.call());
      if (!then.ok()) return session_.Explain(then.status());
      first_turn_ = Turn::Of(*then);
      if (earlier.moves().empty()) return absl::OkStatus();
      earlier.mutable_moves()->RemoveLast();
      scoresheet_[earlier.moves_size()] = then->last_move().label();
    }
  }

  absl::Status Look() {
    absl::StatusOr<v1::DescribePositionResponse> now =
        session_.client().Describe(game_, session_.call());
    if (!now.ok()) return session_.Explain(now.status());
    now_ = *std::move(now);
    drawn_ = false;
    scoresheet_.resize(game_.moves_size());
    if (!scoresheet_.empty()) scoresheet_.back() = now_.last_move().label();
    return absl::OkStatus();
  }

  absl::Status TakeSide(const std::string& side) {
    const bool mover = side.empty() || absl::EqualsIgnoreCase(side, now_.side_to_move());
    side_ = mover ? now_.side_to_move() : now_.opponent();
    style_.viewer = mover == (now_.player() == v1::PLAYER_MAX) ? v1::PLAYER_MAX : v1::PLAYER_MIN;
    if (mover || absl::EqualsIgnoreCase(side, side_)) return absl::OkStatus();
    return absl::InvalidArgumentError(fmt::format("--as: there is no side \"{}\"; use {} or {}",
                                                  side, now_.side_to_move(), now_.opponent()));
  }

  // What people call a legal move.
  std::string Label(const std::string& move) const {
    const auto found = std::ranges::find(now_.moves(), move, &v1::BoardMove::move);
    return found == now_.moves().end() ? move : found->label();
  }

  void Draw() const { PrintVerbatim("\n" + RenderPlayingBoard(now_, style_)); }

  Answer Search(const v1::SearchOptions& options) {
    const StatusLine status("thinking");
    v1::SearchRequest request;
    *request.mutable_position() = game_;
    *request.mutable_options() = options;
    Answer answer = session_.client().Search(request, session_.call());
    return answer.ok() ? answer : session_.Explain(answer.status());
  }

  absl::Status ServersTurn() {
    v1::SearchOptions options = options_;
    // A lower level has limits of its own, and a clock would keep its moves from repeating.
    if (options.skill() == kFullSkill) LimitByDefault(options);
    const Answer answer = Search(options);
    if (!answer.ok()) return answer.status();
    Print(fmt::format("{} plays {}.", now_.side_to_move(), RenderMove(*answer)));
    game_.add_moves(answer->best_move());
    return Look();
  }

  absl::Status PersonsTurn() {
    const bool forced = now_.legal_move_count() == 1;
    if (!std::exchange(drawn_, true)) {
      Draw();
      if (forced)
        Print(fmt::format("Your only move is {}; Enter plays it.", Label(now_.legal_moves(0))));
    }
    const std::optional<Line> line = input_.Ask(side_ + "> ");
    quit_ = !line;
    if (quit_) return input_.status();
    if (!line->text.ok()) return Refuse(line->text.status());
    const std::string typed(Trim(*line->text));
    if (typed.empty()) return forced ? Move(now_.legal_moves(0)) : absl::OkStatus();
    return std::ranges::count(now_.legal_moves(), typed) > 0 ? Move(typed) : Obey(typed);
  }

  absl::Status Obey(const std::string& typed) {
    const std::string word = absl::AsciiStrToLower(typed);
    if (word == "hint") return Hint();
    if (word == "undo") return Undo();
    if (word == "review") return Review();
    if (word == "quit" || word == "exit") {
      quit_ = true;
    } else if (word == "moves") {
      Print(RenderLegalMoves(now_));
    } else if (word == "board") {
      drawn_ = false;
    } else if (word == "help" || word == "?") {
      Print(kPlayHelp);
    } else {
      return Move(typed);
    }
    return absl::OkStatus();
  }

  absl::Status Move(std::string move) {
    const v1::DescribePositionResponse before = now_;
    turns_.push_back(game_.moves_size());
    game_.add_moves(std::move(move));
    absl::Status status = Look();
    // Where a pass is due, the server takes a square as the opponent's move after it.
    const bool must_pass = before.moves_size() == 1 && before.moves(0).cells().empty();
    if (must_pass &&
        (status.ok() ? !now_.last_move().cells().empty() : absl::IsInvalidArgument(status))) {
      status = absl::InvalidArgumentError("you have no move, and must pass; Enter does so");
    }
    if (status.ok()) return status;
    TakeBack();
    now_ = before;
    drawn_ = true;
    return Refuse(status);
  }

  // Bad input costs only its line. The message goes without the field and the move's number.
  absl::Status Refuse(const absl::Status& error) const {
    if (!absl::IsInvalidArgument(error)) return error;
    const std::string place = fmt::format("position.moves: move {}: ", game_.moves_size() + 1);
    const std::string message(error.message());
    Print(message.starts_with(place) ? message.substr(place.size()) : message);
    return absl::OkStatus();
  }

  v1::SearchOptions AtFullStrength() const {
    v1::SearchOptions options = options_;
    options.clear_skill();
    options.clear_seed();
    LimitByDefault(options);
    return options;
  }

  absl::Status Hint() {
    v1::SearchOptions options = AtFullStrength();
    options.set_top_moves(kHintMoves);
    const Answer answer = Search(options);
    if (!answer.ok()) return Refuse(answer.status());
    Print(RenderMoves(*answer));
    return absl::OkStatus();
  }

  absl::Status Review() {
    std::vector<v1::ReviewResponse> moves;
    const absl::Status status = CollectReview(session_, game_, AtFullStrength(), moves);
    if (!moves.empty()) Print(RenderReview(moves));
    return Refuse(status);
  }

  absl::Status Undo() {
    if (turns_.empty()) {
      Print("You have made no move to take back.");
      return absl::OkStatus();
    }
    TakeBack();
    return Look();
  }

  // The person's last move, and the replies to it.
  void TakeBack() {
    game_.mutable_moves()->DeleteSubrange(turns_.back(), game_.moves_size() - turns_.back());
    turns_.pop_back();
  }

  absl::Status End() {
    if (!std::exchange(drawn_, true)) {
      const Answer answer = Search(options_);
      if (!answer.ok()) return answer.status();
      Draw();
      Print(answer->outcome().summary());
      quit_ = game_.moves().empty();
      if (quit_) return absl::OkStatus();
      if (IsTerminal(STDIN_FILENO)) Print(kEndHelp);
    }
    const std::optional<Line> line = input_.Offer("Game over> ");
    const std::string word =
        absl::AsciiStrToLower(std::string(Trim(line ? line->text.value_or("?") : "")));
    if (word == "undo") return Undo();
    if (word == "review") return Review();
    quit_ = word.empty() || word == "quit" || word == "exit";
    if (!quit_) Print(fmt::format("The game is over. {}", kEndHelp));
    return input_.status();
  }

  Session& session_;
  LineEditor& input_;
  v1::Position game_;
  const v1::SearchOptions options_;
  v1::DescribePositionResponse now_;
  std::string side_;                     // The person's.
  std::vector<int> turns_;               // Where the person's moves are among the game's.
  std::vector<std::string> scoresheet_;  // What people call the game's moves.
  Turn first_turn_{};                    // In chess.
  BoardStyle style_{.colour = WantsColour()};
  bool drawn_ = false;
  bool quit_ = false;
};

class Play : public Command {
 public:
  Syntax Declare() override {
    options_.set_skill(kFullSkill);
    options_.set_pv_limit(1);
    options_.set_seed(std::random_device()() % kMaxDrawnSeed + 1);
    FlagGroup position = position_.Declare();
    Redescribe(position, "--file", "A file that holds the position");
    position.flags.push_back({"--as", "SIDE", "Your side, such as O or white; else you move first",
                              Text([this](std::string side) { side_ = std::move(side); })});
    return {"play",
            "Play a game in the terminal, with hints and undo",
            {position, SkillFlags(options_), EachMoveFlags(options_),
             server_.Declare(/*searches=*/true)},
            kPlayExamples};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    if (position_.file == "-") {
      return Fail(absl::InvalidArgumentError("--file: standard input is for your moves"));
    }
    absl::StatusOr<v1::Position> start = position_.Single(interrupt);
    if (!start.ok()) return Fail(start.status());
    absl::StatusOr<Session> session = Session::Open(server_, options_.threads(), interrupt);
    if (!session.ok()) return Fail(session.status());
    const auto input = LineEditor::Open(interrupt);
    if (!input.ok()) return Fail(input.status());
    const absl::Status status = Match(*session, **input, *std::move(start), options_).Play(side_);
    return status.ok() ? ExitStatus::kDone : Fail(position_.Explain(status));
  }

 private:
  PositionFlags position_;
  std::string side_;
  v1::SearchOptions options_;
  ServerFlags server_;
};

}  // namespace

std::unique_ptr<Command> MakePlay() { return std::make_unique<Play>(); }

}  // namespace cutnode::client
