#include "client/rpc/check.h"

#include <cstdint>

namespace cutnode::client {

Verdict Judge(const v1::SearchResult& result) {
  if (!result.expected().has_value()) return Verdict::kNoAnswer;
  const int32_t expected = result.expected().value();
  if (expected < result.lower() || expected > result.upper()) return Verdict::kWrong;
  if (result.exact()) return result.value() == expected ? Verdict::kRight : Verdict::kWrong;
  return result.stop_reason() == v1::STOP_REASON_WINDOW ? Verdict::kRight : Verdict::kUnproven;
}

std::string ExpectedText(const v1::SearchResult& result) {
  return std::to_string(result.expected().value());
}

}  // namespace cutnode::client
