#include "client/load/sender.h"

#include <fmt/core.h>

#include <random>
#include <thread>

#include "client/rpc/check.h"

namespace cutnode::client {
namespace {

constexpr std::chrono::seconds kSetUpPatience(10);

Call Patiently(const std::stop_token& stop) {
  return {.stop = stop, .deadline = std::chrono::system_clock::now() + kSetUpPatience};
}

template <class Request>
Request RequestFor(const Workload& workload, uint64_t index) {
  Request request;
  *request.mutable_position() = workload.positions.At(index);
  *request.mutable_options() = workload.options;
  return request;
}

}  // namespace

Sender::Sender(const Workload& workload, const Endpoint& endpoint, uint64_t seed)
    : workload_(workload), seed_(seed) {
  for (int i = 0; i < workload.connections; ++i) {
    clients_.push_back(std::make_unique<Client>(endpoint));
  }
}

absl::Status Sender::Connect(const std::stop_token& stop) {
  for (const std::unique_ptr<Client>& client : clients_) {
    absl::Status status = workload_.call == CallKind::kHealth
                              ? client->CheckHealth(Patiently(stop))
                              : client->ListGames(Patiently(stop)).status();
    if (!status.ok()) return status;
  }
  return absl::OkStatus();
}

void Sender::Send(uint64_t number, Clock::time_point due, bool measured,
                  const std::stop_token& abandon) {
  std::stop_source stop;
  const std::stop_callback forward(abandon, [&] { stop.request_stop(); });
  std::jthread canceller;
  if (const std::optional<std::chrono::nanoseconds> delay = CancelDelay(number)) {
    canceller = std::jthread([&, time = Clock::now() + *delay](const std::stop_token& over) {
      if (SleepUntil(time, over)) stop.request_stop();
    });
  }
  Call call{.stop = stop.get_token()};
  if (workload_.deadline) call.deadline = std::chrono::system_clock::now() + *workload_.deadline;

  Answers answers;
  const Clock::time_point sent = Clock::now();
  const absl::Status status = Perform(number, call, answers);
  const Clock::time_point ended = Clock::now();

  const std::lock_guard lock(mutex_);
  for (const auto& [index, result] : answers) {
    if (measured || Judge(result).verdict == Verdict::kWrong) CountAnswer(index, result);
  }
  if (!measured) return;
  measurement_.send_lag.Add(sent - due);
  if (absl::IsCancelled(status) && stop.stop_requested()) {
    ++(abandon.stop_requested() ? measurement_.unfinished : measurement_.cancelled);
  } else {
    CountStatus(status, ended - due);
  }
}

// A batch has the status of its first position that failed.
absl::Status Sender::Perform(uint64_t number, const Call& call, Answers& answers) {
  Client& client = *clients_[number % clients_.size()];
  uint64_t index = workload_.call == CallKind::kBatch ? number * workload_.batch_size : number;
  absl::Status status;
  const auto take = [&](Answer answer) {
    status.Update(answer.status());
    if (answer.ok()) answers.emplace_back(index, *std::move(answer));
    ++index;
    return true;
  };
  switch (workload_.call) {
    case CallKind::kHealth:
      return client.CheckHealth(call);
    case CallKind::kDescribe:
      return client.Describe(workload_.positions.At(index), call).status();
    case CallKind::kSearch:
      take(client.Search(RequestFor<v1::SearchRequest>(workload_, index), call));
      break;
    case CallKind::kWatch:
      take(client.Watch(RequestFor<v1::WatchSearchRequest>(workload_, index), call,
                        [](const v1::SearchResult&) {}));
      break;
    case CallKind::kBatch:
      v1::SearchBatchRequest request;
      *request.mutable_options() = workload_.options;
      for (int i = 0; i < workload_.batch_size; ++i) {
        *request.add_positions() = workload_.positions.At(index + i);
      }
      status.Update(client.Batch(std::move(request), call, take));
      break;
  }
  return status;
}

// Depends on the seed and the call's number alone, not on which caller makes it.
std::optional<std::chrono::nanoseconds> Sender::CancelDelay(uint64_t number) const {
  if (workload_.cancel_share == 0) return std::nullopt;
  std::mt19937_64 random(seed_ + number);
  if (!std::bernoulli_distribution(workload_.cancel_share)(random)) return std::nullopt;
  return std::chrono::nanoseconds(
      std::uniform_int_distribution<int64_t>(0, workload_.cancel_within.count())(random));
}

void Sender::CountStatus(const absl::Status& status, Clock::duration latency) {
  const std::string code = absl::StatusCodeToString(status.code());
  ++measurement_.statuses[code];
  (status.ok() ? measurement_.latency : measurement_.failure_latency).Add(latency);
  if (!status.ok()) measurement_.examples.try_emplace(code, status.message());
  if (status.ok() && latency <= workload_.deadline.value_or(latency)) ++measurement_.in_time;
}

void Sender::CountAnswer(uint64_t index, const v1::SearchResult& result) {
  AnswerCounts& counts = measurement_.answers;
  ++counts.total;
  if (result.stop_reason() == v1::STOP_REASON_SHUTDOWN) ++counts.cut_short;
  if (!result.exact()) ++moves_[{workload_.positions.FirstIndex(index), result.best_move()}];
  const auto [verdict, reason] = Judge(result);
  if (verdict == Verdict::kRight) ++counts.right;
  if (verdict != Verdict::kWrong) return;
  ++counts.wrong;
  measurement_.examples.try_emplace("wrong", fmt::format("{}: {}", result.position(), reason));
}

void Sender::VerifyMoves(const std::stop_token& stop) {
  const std::lock_guard lock(mutex_);
  AnswerCounts& counts = measurement_.answers;
  for (const auto& [choice, times] : std::exchange(moves_, {})) {
    if (counts.unverified_moves > 0) {  // The server is gone.
      counts.unverified_moves += times;
      continue;
    }
    v1::Position position = workload_.positions.At(choice.first);
    position.add_moves(choice.second);
    const absl::Status status =
        choice.second.empty() ? absl::InvalidArgumentError("the answer has no move")
                              : clients_.front()->Describe(position, Patiently(stop)).status();
    if (absl::IsInvalidArgument(status)) {
      counts.illegal_moves += times;
      measurement_.examples.try_emplace(
          "illegal", fmt::format("{:.100}: {}", position.text(), std::string(status.message())));
    } else {
      (status.ok() ? counts.legal_moves : counts.unverified_moves) += times;
    }
  }
}

uint64_t Sender::calls() const {
  const std::lock_guard lock(mutex_);
  return measurement_.calls();
}

Measurement Sender::measurement() const {
  const std::lock_guard lock(mutex_);
  return measurement_;
}

}  // namespace cutnode::client
