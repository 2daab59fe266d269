#pragma once

#include <optional>
#include <string>

#include "absl/status/status.h"
#include "client/cli/parser/parser.h"
#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

// [--trace] [--picture FILE]
class TraceFlags {
 public:
  // Either flag asks for a trace in `options`, which must outlive this.
  FlagGroup Declare(v1::SearchOptions& options);

  // For before the search. `list` says that there is a file of positions.
  absl::Status Check(bool list) const;
  // For after the result has been printed; with `json`, that held the trace.
  absl::Status Show(const v1::SearchResult& result, bool json) const;

 private:
  const v1::SearchOptions* options_ = nullptr;
  bool print_ = false;
  std::optional<std::string> picture_;
};

}  // namespace cutnode::client
