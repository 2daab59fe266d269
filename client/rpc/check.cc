#include "client/rpc/check.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "client/text/display.h"

namespace cutnode::client {
namespace {

// `found` is the result or one of its moves.
template <class Found>
Judgement JudgeValue(int32_t expected, const Found& found, bool settled) {
  const bool wrong = expected < found.lower() || expected > found.upper() ||
                     (found.exact() && found.value() != expected);
  if (!wrong && (found.exact() || settled)) return {};
  const std::string value =
      found.exact() ? std::to_string(found.value()) : FormatBounds(found.lower(), found.upper());
  return {wrong ? Verdict::kWrong : Verdict::kUnproven,
          fmt::format("the answer given is {}, and the value found is {}", expected, value)};
}

Judgement JudgeBestMove(const v1::SearchResult& result) {
  const v1::Expected& expected = result.expected();
  const std::string& found = result.best_move();
  const bool in_san = !result.pv_san().empty();
  const std::string& shown = in_san ? result.pv_san(0) : found;
  if (std::ranges::count(expected.avoid_moves(), found) > 0) {
    return {Verdict::kWrong, fmt::format("the move found, {}, is given as one to avoid", shown)};
  }
  if (expected.best_moves().empty() || std::ranges::count(expected.best_moves(), found) > 0) {
    return {};
  }
  return {Verdict::kWrong,
          fmt::format("the best move given is {}, and the move found is {}",
                      fmt::join(in_san ? expected.best_moves_san() : expected.best_moves(), " or "),
                      shown)};
}

constexpr int32_t kMateNow = 32767;  // A mate's value is this, less its plies.

// A suite gives the quickest mate that is known, so a quicker one is right too.
Judgement JudgeMate(const v1::SearchResult& result) {
  const int32_t given = result.expected().mate();
  const int32_t found = result.outcome().proven() ? result.mate() : 0;
  if (given > 0 ? found > 0 && found <= given : found < 0 && found >= given) {
    return JudgeBestMove(result);
  }
  // A mate of the side to move is refuted by any proof that it takes longer.
  const bool refuted = given > 0 && result.upper() < kMateNow - (2 * int64_t{given} - 1);
  return {result.exact() || refuted ? Verdict::kWrong : Verdict::kUnproven,
          fmt::format("the answer given is mate in {}, and {} was proven", given,
                      found == 0 ? "none" : fmt::format("mate in {}", found))};
}

Judgement JudgeSign(const v1::SearchResult& result) {
  const bool win = result.expected().sign() > 0;
  if (win ? result.lower() > 0 : result.upper() < 0) return {};
  const bool wrong = win ? result.upper() <= 0 : result.lower() >= 0;
  return {wrong ? Verdict::kWrong : Verdict::kUnproven,
          fmt::format("the answer given is a {} for the side to move, and the value found is {}",
                      win ? "win" : "loss", FormatBounds(result.lower(), result.upper()))};
}

Judgement JudgePosition(const v1::SearchResult& result) {
  const v1::Expected& expected = result.expected();
  if (expected.mate() != 0) return JudgeMate(result);
  if (expected.sign() != 0) return JudgeSign(result);
  if (!expected.has_value()) {
    const bool names_moves = !expected.best_moves().empty() || !expected.avoid_moves().empty();
    return names_moves ? JudgeBestMove(result) : Judgement{Verdict::kNoAnswer};
  }
  const Judgement value =
      JudgeValue(expected.value(), result, result.stop_reason() == v1::STOP_REASON_WINDOW);
  return value.verdict == Verdict::kRight && result.exact() ? JudgeBestMove(result) : value;
}

}  // namespace

Judgement Judge(const v1::SearchResult& result) {
  Judgement worst = JudgePosition(result);
  for (const v1::ExpectedMove& listed : result.expected().moves()) {
    const auto found = std::ranges::find(result.moves(), listed.move(), &v1::MoveScore::move);
    if (found == result.moves().end() || worst.verdict == Verdict::kWrong) continue;
    const auto [verdict, reason] = JudgeValue(listed.value(), *found, MetNoLimit(result));
    if (verdict == Verdict::kWrong || worst.verdict != Verdict::kUnproven) {
      worst = {verdict, reason.empty() ? "" : fmt::format("for {}, {}", listed.move(), reason)};
    }
  }
  return worst;
}

bool MetNoLimit(const v1::SearchResult& result) {
  return result.stop_reason() == v1::STOP_REASON_SOLVED ||
         result.stop_reason() == v1::STOP_REASON_WINDOW ||
         result.stop_reason() == v1::STOP_REASON_NO_MATE;
}

}  // namespace cutnode::client
