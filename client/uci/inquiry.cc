#include "client/uci/inquiry.h"

#include <google/protobuf/util/time_util.h>

#include <algorithm>

#include "absl/strings/str_join.h"

namespace cutnode::client::uci {
namespace {

constexpr Milliseconds kPauseBeforeRetry(50);

bool MayPass(const absl::Status& error) {
  return IsBroken(error) || absl::IsResourceExhausted(error);
}

class Attempt {
 public:
  Attempt(const Question& question, Client& client, Listener& listener, const std::stop_token& stop)
      : question_(question), client_(client), listener_(listener), call_{.stop = stop} {
    v1::Position& position = *request_.mutable_position();
    position.set_game("chess");
    position.set_text(question.position->fen);
    const std::vector<std::string>& moves = question.position->moves;
    if (std::ranges::count(moves, "0000") == 0) {
      position.mutable_moves()->Add(moves.begin(), moves.end());
    } else {  // Only a game's text may hold a null move.
      position.mutable_text()->append(" moves " + absl::StrJoin(moves, " "));
    }
  }

  absl::Status Run() {
    if (question_.go.perft > 0) return CountMoves();
    const Clock::time_point asked = Clock::now();
    const absl::StatusOr<v1::DescribePositionResponse> board =
        client_.Describe(request_.position(), call_);
    if (!board.ok()) return board.status();
    for (const std::string& warning : board->warnings()) listener_.OnWarning(warning);
    ChooseMoves(*board, Clock::now() - asked);
    if (board->has_unclaimed()) {
      // The GUI plays on past a draw, so the search must not know of it.
      request_.mutable_position()->set_text(board->unclaimed().position());
      request_.mutable_position()->clear_moves();
    }
    return Think();
  }

 private:
  absl::Status CountMoves() {
    v1::SearchOptions options;
    options.set_perft_depth(question_.go.perft);
    const Answer answer = Watch(options);
    if (!answer.ok()) return answer.status();
    for (const std::string& warning : answer->warnings()) listener_.OnWarning(warning);
    listener_.OnResult(*answer);
    return absl::OkStatus();
  }

  absl::Status Think() {
    const std::optional<Clock::duration> time = listener_.TimeLeft();
    // A busy server answers a timed search in time, but may keep any other waiting in silence.
    if (!time && (question_.go.infinite || question_.go.ponder)) {
      const Answer glance = Glance();
      if (!glance.ok()) return glance.status();
      listener_.OnProgress(*glance);
    }
    Answer answer = Watch(FullOptions(time));
    if (answer.ok() && !IsSearched(*answer)) answer = Glance();
    if (!answer.ok()) return answer.status();
    if (WasCutShort(answer)) {
      listener_.OnProgress(*answer);
      return absl::UnavailableError("the server is shutting down");
    }
    listener_.OnResult(*answer);
    return absl::OkStatus();
  }

  void ChooseMoves(const v1::DescribePositionResponse& board, Clock::duration round_trip) {
    const auto& legal = board.has_unclaimed() ? board.unclaimed().moves() : board.legal_moves();
    if (legal.empty()) return;

    const std::vector<std::string>& wanted = question_.go.search_moves;
    std::vector<std::string> moves;
    for (const std::string& move : legal) {
      if (wanted.empty() || std::ranges::count(wanted, move) > 0) moves.push_back(move);
    }
    if (moves.empty()) {
      listener_.OnWarning("searchmoves: none of them is legal, so all moves are searched");
      moves.assign(legal.begin(), legal.end());
    } else if (!wanted.empty()) {
      only_moves_ = moves;
    }
    listener_.OnMoves(moves, round_trip);
  }

  v1::SearchOptions BaseOptions() const {
    v1::SearchOptions options;
    options.set_threads(question_.options.threads);
    options.mutable_only_moves()->Add(only_moves_.begin(), only_moves_.end());
    if (question_.options.multi_pv > 1) options.set_top_moves(question_.options.multi_pv);
    if (question_.options.skill < kFullSkill) {
      options.set_skill(question_.options.skill);
      options.set_seed(question_.options.seed);
    }
    return options;
  }

  v1::SearchOptions FullOptions(std::optional<Clock::duration> time) const {
    v1::SearchOptions options = BaseOptions();
    options.set_depth_limit(question_.go.depth);
    options.set_node_limit(question_.go.nodes);
    options.set_mate_limit(question_.go.mate);
    if (time) {
      *options.mutable_time_limit() = google::protobuf::util::TimeUtil::NanosecondsToDuration(
          std::chrono::nanoseconds(*time).count());
    }
    return options;
  }

  // So short a search does not wait in the server's queue.
  Answer Glance() {
    v1::SearchOptions options = BaseOptions();
    options.set_depth_limit(1);
    return Watch(options);
  }

  Answer Watch(const v1::SearchOptions& options) {
    *request_.mutable_options() = options;
    return client_.Watch(request_, call_,
                         [&](const v1::SearchResult& progress) { listener_.OnProgress(progress); });
  }

  const Question& question_;
  Client& client_;
  Listener& listener_;
  const Call call_;
  v1::WatchSearchRequest request_;
  std::vector<std::string> only_moves_;
};

}  // namespace

bool IsSearched(const v1::SearchResult& result) { return result.depth() > 0 || result.exact(); }

void Inquire(const Question& question, Backend& backend, Listener& listener,
             const std::stop_token& stop) {
  if (!question.position.ok()) return listener.OnTrouble(question.position.status());
  const bool persists = question.go.timed() || question.go.infinite || question.go.ponder;
  for (bool first = true;; first = false) {
    const absl::StatusOr<Client*> client = backend.Connect(question.options);
    if (!client.ok()) return listener.OnTrouble(client.status());
    const absl::Status status = Attempt(question, **client, listener, stop).Run();
    if (status.ok() || stop.stop_requested()) return;
    listener.OnTrouble(backend.Report(status));
    // A second attempt may find a new private server.
    if (!MayPass(status) || !(persists || first)) return;
    if (!SleepUntil(Clock::now() + kPauseBeforeRetry, stop)) return;
  }
}

}  // namespace cutnode::client::uci
