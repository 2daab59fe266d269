// `cutnode solve --proof`.
#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "absl/functional/function_ref.h"
#include "client/cli/parser/parser.h"
#include "client/cli/session.h"

namespace cutnode::client {

struct ProofFlags {
  std::string path;  // A file, or for a list of positions a folder. Empty if no proof is wanted.
  uint64_t max_bytes = 0;

  FlagGroup Declare();

  bool wanted() const { return !path.empty(); }
  // For before the search: refuses a path that cannot be written, and makes a list's folder.
  absl::Status Prepare(bool for_list) const;
  std::string PathForLine(int64_t line) const;
};

// Searches, and writes the proof to `path`, whole or not at all. Gives the result, which names a
// proof only if that was written, and otherwise the reason.
std::pair<Answer, absl::Status> ProveToFile(
    Session& session, v1::Position position, const v1::SearchOptions& options, uint64_t max_bytes,
    const std::string& path, absl::FunctionRef<void(const v1::SearchResult&)> on_progress);

// Whether the position was too much for the limits, where others may not be.
bool MetLimit(const absl::Status& lacking);

// "exactly -2, in 1,204 nodes (1.3KiB, 2 ms): a.proof"
std::string RenderProof(const v1::ProofSummary& proof, const std::string& path);

}  // namespace cutnode::client
