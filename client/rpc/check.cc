#include "client/rpc/check.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "client/text/display.h"

namespace cutnode::client {
namespace {

Judgement JudgeValue(const v1::SearchResult& result) {
  const int32_t expected = result.expected().value();
  const bool wrong = expected < result.lower() || expected > result.upper() ||
                     (result.exact() && result.value() != expected);
  if (!wrong && (result.exact() || result.stop_reason() == v1::STOP_REASON_WINDOW)) return {};
  const std::string found = result.exact() ? std::to_string(result.value())
                                           : FormatBounds(result.lower(), result.upper());
  return {wrong ? Verdict::kWrong : Verdict::kUnproven,
          fmt::format("the answer given is {}, and the value found is {}", expected, found)};
}

Judgement JudgeBestMove(const v1::SearchResult& result) {
  const v1::Expected& expected = result.expected();
  const std::string& found = result.best_move();
  if (std::ranges::count(expected.avoid_moves(), found) > 0) {
    return {Verdict::kWrong, fmt::format("the move found, {}, is given as one to avoid", found)};
  }
  if (expected.best_moves().empty() || std::ranges::count(expected.best_moves(), found) > 0) {
    return {};
  }
  return {Verdict::kWrong, fmt::format("the best move given is {}, and the move found is {}",
                                       fmt::join(expected.best_moves(), " or "), found)};
}

}  // namespace

Judgement Judge(const v1::SearchResult& result) {
  const v1::Expected& expected = result.expected();
  if (!expected.has_value()) {
    const bool names_moves = !expected.best_moves().empty() || !expected.avoid_moves().empty();
    return names_moves ? JudgeBestMove(result) : Judgement{Verdict::kNoAnswer};
  }
  const Judgement value = JudgeValue(result);
  return value.verdict == Verdict::kRight && result.exact() ? JudgeBestMove(result) : value;
}

}  // namespace cutnode::client
