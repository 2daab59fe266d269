#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "client/cli/commands/command.h"
#include "client/cli/console.h"
#include "client/cli/flags/position.h"
#include "client/cli/flags/search.h"
#include "client/cli/flags/values.h"
#include "client/cli/render/result.h"
#include "client/cli/session.h"
#include "client/text/line_reader.h"

namespace cutnode::client {
namespace {

constexpr char kPlayExamples[] = R"(Examples:
  cutnode play connect4 --skill 3
  cutnode play othello --as white --skill 6 --seed 7)";

constexpr char kPlayHelp[] =
    "Type a move, or: hint, undo, moves (lists the legal ones), board, help, quit.";

constexpr size_t kMaxTypedBytes = 4096;
constexpr uint32_t kHintMoves = 3;
constexpr uint64_t kMaxDrawnSeed = 99'999;  // Short enough to type again.

// One game between the person at standard input and the server.
class Match {
 public:
  Match(Session& session, LineReader& input, v1::Position start, v1::SearchOptions options)
      : session_(session), input_(input), game_(std::move(start)), options_(std::move(options)) {}

  // An empty `side` is the one to move.
  absl::Status Play(const std::string& side) {
    absl::Status status = Look();
    if (status.ok()) status = TakeSide(side);
    if (!status.ok()) return status;
    Print(fmt::format("You play {} against skill {}, with seed {}.\n{}", side_, options_.skill(),
                      options_.seed(), kPlayHelp));
    while (status.ok() && !quit_ && !now_.game_over()) {
      status = now_.side_to_move() == side_ ? PersonsTurn() : ServersTurn();
    }
    if (status.ok() && now_.game_over()) status = ShowEnd();
    if (!game_.moves().empty())
      Print(Row("Played", fmt::format("{}", fmt::join(game_.moves(), Separator()))));
    return status;
  }

 private:
  // As --moves takes it. A tree's names may hold spaces.
  std::string_view Separator() const {
    const auto has_space = [](const std::string& move) { return absl::StrContains(move, ' '); };
    return std::ranges::any_of(game_.moves(), has_space) ? ", " : " ";
  }

  absl::Status Look() {
    absl::StatusOr<v1::DescribePositionResponse> now =
        session_.client().Describe(game_, session_.call());
    if (!now.ok()) return session_.Explain(now.status());
    now_ = *std::move(now);
    drawn_ = false;
    return absl::OkStatus();
  }

  absl::Status TakeSide(const std::string& side) {
    const bool mover = side.empty() || absl::EqualsIgnoreCase(side, now_.side_to_move());
    side_ = mover ? now_.side_to_move() : now_.opponent();
    if (mover || absl::EqualsIgnoreCase(side, side_)) return absl::OkStatus();
    return absl::InvalidArgumentError(fmt::format("--as: there is no side \"{}\"; use {} or {}",
                                                  side, now_.side_to_move(), now_.opponent()));
  }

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
    Print(fmt::format("{} plays {}.", now_.side_to_move(), answer->best_move()));
    game_.add_moves(answer->best_move());
    return Look();
  }

  absl::Status PersonsTurn() {
    const bool forced = now_.legal_move_count() == 1;
    if (!std::exchange(drawn_, true)) {
      Print("\n" + now_.board());
      if (forced) Print(fmt::format("Your only move is {}; Enter plays it.", now_.legal_moves(0)));
    }
    Prompt(side_ + "> ");
    const std::optional<Line> line = input_.Next();
    EndPrompt(/*answered=*/line.has_value());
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
    turns_.push_back(game_.moves_size());
    game_.add_moves(std::move(move));
    absl::Status status = Look();
    if (status.ok()) return status;
    TakeBack();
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

  absl::Status Hint() {
    v1::SearchOptions options = options_;
    options.clear_skill();
    options.clear_seed();
    options.set_top_moves(kHintMoves);
    LimitByDefault(options);
    const Answer answer = Search(options);
    if (!answer.ok()) return Refuse(answer.status());
    Print(RenderMoves(*answer));
    return absl::OkStatus();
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

  absl::Status ShowEnd() {
    const Answer answer = Search(options_);
    if (answer.ok()) Print(fmt::format("\n{}\n{}", now_.board(), answer->outcome().summary()));
    return answer.status();
  }

  Session& session_;
  LineReader& input_;
  v1::Position game_;
  const v1::SearchOptions options_;
  v1::DescribePositionResponse now_;
  std::string side_;        // The person's.
  std::vector<int> turns_;  // Where the person's moves are among the game's.
  bool drawn_ = false;
  bool quit_ = false;
};

class Play : public Command {
 public:
  Syntax Declare() override {
    options_.set_skill(kFullSkill);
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
    const auto input = LineReader::Open("-", kMaxTypedBytes, interrupt);
    if (!input.ok()) return Fail(input.status());
    const absl::Status status = Match(*session, **input, *std::move(start), options_).Play(side_);
    return status.ok() ? ExitStatus::kDone : Fail(status);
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
