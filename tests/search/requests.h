// Searching through the engine in tests.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/engine.h"
#include "tests/search/trial.h"

namespace cutnode {

inline std::unique_ptr<Engine> NewEngine(int threads = 1, size_t table_bytes = kRoomyTableBytes) {
  return Engine::Create(threads, table_bytes).value();
}

inline SearchResult MustSearch(Engine& engine, std::string game, std::string_view text,
                               const Trial& trial = {}, const StopSignal& stop = {},
                               const ProgressCallback& on_progress = nullptr) {
  absl::StatusOr<SearchResult> result = engine.Search(
      {{std::move(game), text}, std::string(trial.algorithm), trial.options}, stop, on_progress);
  if (!result.ok()) throw std::runtime_error(result.status().ToString());
  return *std::move(result);
}

// For games whose moves are named by numbers, counting from `first`.
inline Findings<Move> Numbered(SearchResult result, Move first) {
  std::vector<Move> line;
  line.reserve(result.findings.line.size());
  for (const std::string& name : result.findings.line) line.push_back(std::stoul(name) - first);
  return std::move(result.findings).WithLine(std::move(line));
}

// The message, if the status is that of bad input.
inline std::string Refusal(const absl::Status& status) {
  return absl::IsInvalidArgument(status) ? std::string(status.message()) : "not refused";
}

}  // namespace cutnode
