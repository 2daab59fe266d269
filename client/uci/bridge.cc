#include "client/uci/bridge.h"

#include <algorithm>
#include <random>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "client/uci/info.h"

namespace cutnode::client::uci {
namespace {

constexpr std::chrono::seconds kTimeToConnect(1);
// Taken for the usual one until the first call has been timed.
constexpr Milliseconds kFirstRoundTrip(50);

uint32_t NewSeed() { return std::random_device()(); }

}  // namespace

Bridge::Bridge(std::string name, const Options& options, Backend& backend, Say say)
    : name_(std::move(name)),
      defaults_(options),
      backend_(backend),
      say_(std::move(say)),
      options_(options),
      game_seed_(NewSeed()),
      runner_([this](const std::stop_token& done) { RunSearches(done); }) {}

void Bridge::Serve(LineReader& input, const std::stop_token& interrupt) {
  const std::stop_callback on_interrupt(interrupt, [this] { ForEachSearch(&Search::Stop); });
  bool quit = false;
  for (std::optional<Line> line; !quit && (line = input.Next());) {
    if (line->text.ok()) {
      const CommandLine order = ParseOrder(*line->text);
      quit = order.name == "quit";
      Obey(order);
    } else {
      // It may have set a position, and a move for the one before would be illegal.
      position_ = AtLine(input.name(), line->number, line->text.status());
      Complain(position_.status());
    }
  }
  // A script that pipes its commands in wants its searches finished.
  ForEachSearch(quit || interrupt.stop_requested() ? &Search::Stop : &Search::StopIfEndless);
  AwaitSearches();
}

void Bridge::Obey(const CommandLine& order) {
  const auto& [name, arguments] = order;
  if (name == "uci") {
    Identify();
  } else if (name == "debug") {
    debug_ = arguments.empty() || !absl::EqualsIgnoreCase(arguments.front(), "off");
  } else if (name == "isready") {
    GetReady();
  } else if (name == "setoption") {
    Complain(options_.Set(ParseSetting(arguments)));
  } else if (name == "ucinewgame") {
    game_seed_ = NewSeed();
  } else if (name == "position") {
    position_ = ParsePosition(arguments);
  } else if (name == "go") {
    Start(arguments);
  } else if (name == "stop") {
    ForEachSearch(&Search::Stop);
  } else if (name == "ponderhit") {
    ForEachSearch(&Search::PonderHit);
  }
}

void Bridge::Identify() const {
  say_("id name " + name_);
  say_("id author The cutnode project");
  for (const std::string& line : defaults_.Declare()) say_(line);
  say_("uciok");
}

// Between searches, starts the server and connects, so that the next move does not pay for that.
void Bridge::GetReady() {
  std::unique_lock lock(mutex_);
  const bool searching = !std::ranges::all_of(searches_, &Search::stopped);
  lock.unlock();
  if (!searching) {
    AwaitSearches();
    const absl::StatusOr<Client*> client = backend_.Connect(options_);
    const Call briefly{.deadline = std::chrono::system_clock::now() + kTimeToConnect};
    Complain(client.ok() ? backend_.Report((*client)->ListGames(briefly).status())
                         : client.status());
  }
  say_("readyok");
}

void Bridge::Start(Words arguments) {
  Question question{.position = position_,
                    .go = ParseGo(arguments, !position_.ok() || position_->white_to_move),
                    .options = options_,
                    .debug = debug_};
  if (question.options.seed == 0) question.options.seed = game_seed_;
  if (options_.limit_strength && position_.ok()) {
    const std::string game = position_->fen + absl::StrJoin(position_->moves, "");
    question.options.skill =
        SkillAt(options_.elo, std::hash<std::string>()(game) + question.options.seed);
  }
  ForEachSearch(&Search::StopIfEndless);
  const std::lock_guard lock(mutex_);
  searches_.emplace_back(std::move(question), say_);
  searches_changed_.notify_all();
}

void Bridge::Complain(const absl::Status& error) const {
  if (!error.ok()) say_(InfoString(std::string(error.message())));
}

void Bridge::ForEachSearch(void (Search::*action)()) {
  const std::lock_guard lock(mutex_);
  for (Search& search : searches_) (search.*action)();
}

void Bridge::AwaitSearches() {
  std::unique_lock lock(mutex_);
  searches_changed_.wait(lock, [&] { return searches_.empty(); });
}

void Bridge::RunSearches(const std::stop_token& done) {
  Clock::duration round_trip = kFirstRoundTrip;
  std::unique_lock lock(mutex_);
  while (searches_changed_.wait(lock, done, [&] { return !searches_.empty(); })) {
    Search& search = searches_.front();
    lock.unlock();
    round_trip = search.Run(backend_, round_trip);
    lock.lock();
    searches_.pop_front();
    searches_changed_.notify_all();
  }
}

}  // namespace cutnode::client::uci
