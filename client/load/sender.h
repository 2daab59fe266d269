#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "client/load/workload.h"
#include "client/rpc/client.h"

namespace cutnode::client {

// Makes the calls of one workload, and keeps count. Thread-safe.
class Sender {
 public:
  using Clock = std::chrono::steady_clock;

  Sender(const Workload& workload, const Endpoint& endpoint, uint64_t seed);

  // Opens every connection, so that no call pays for that.
  absl::Status Connect(const std::stop_token& stop);

  // Makes the workload's call of that number, and waits for its end or for `abandon`.
  void Send(uint64_t number, Clock::time_point due, bool measured, const std::stop_token& abandon);

  // Asks the server whether the moves of inexact answers were legal. That is left until the load
  // is over, so as not to add to it.
  void VerifyMoves(const std::stop_token& stop);

  uint64_t calls() const;
  Measurement measurement() const;

 private:
  using Answers = std::vector<std::pair<uint64_t, v1::SearchResult>>;  // By position index.

  absl::Status Perform(uint64_t number, const Call& call, Answers& answers);
  std::optional<std::chrono::nanoseconds> CancelDelay(uint64_t number) const;
  void CountStatus(const absl::Status& status, Clock::duration latency);
  void CountAnswer(uint64_t index, const v1::SearchResult& result);

  const Workload& workload_;
  const uint64_t seed_;
  std::vector<std::unique_ptr<Client>> clients_;

  mutable std::mutex mutex_;  // Guards the rest.
  Measurement measurement_;
  std::map<std::pair<uint64_t, std::string>, uint64_t> moves_;  // How often a position got a move.
};

}  // namespace cutnode::client
