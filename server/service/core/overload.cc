#include "service/core/overload.h"

#include <random>

#include "absl/strings/cord.h"

namespace cutnode::service {
namespace {

constexpr const char* kPushbackPayload = "cutnode/pushback";
constexpr int kShortestPushbackMs = 100;
constexpr int kLongestPushbackMs = 300;

absl::Status ExhaustedError(const std::string& message, int pushback_ms) {
  absl::Status status = absl::ResourceExhaustedError(message);
  // As a view: Clang and GCC give Cord's constructor from a string different symbols.
  status.SetPayload(kPushbackPayload, absl::Cord(absl::string_view(std::to_string(pushback_ms))));
  return status;
}

}  // namespace

absl::Status OverloadedError(const std::string& message) {
  thread_local std::minstd_rand random(std::random_device{}());
  return ExhaustedError(
      message, std::uniform_int_distribution(kShortestPushbackMs, kLongestPushbackMs)(random));
}

absl::Status OversizedError(const std::string& message) { return ExhaustedError(message, -1); }

absl::Status OutOfMemoryError() {
  return OverloadedError("the server ran out of memory; lower its --request-memory");
}

absl::Status DrainingError() {
  return absl::UnavailableError("the server is shutting down; try again, or another replica");
}

absl::Status AsResumable(const absl::Status& refusal) {
  return absl::IsResourceExhausted(refusal) ? absl::UnavailableError(refusal.message()) : refusal;
}

std::optional<std::string> RetryPushback(const absl::Status& status) {
  const auto payload = status.GetPayload(kPushbackPayload);
  if (!payload) return std::nullopt;
  return std::string(*payload);
}

}  // namespace cutnode::service
