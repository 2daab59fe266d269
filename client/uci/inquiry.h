// The calls to the server that one `go` makes.
#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/uci/backend.h"
#include "client/uci/budget.h"
#include "client/uci/commands.h"
#include "client/uci/options.h"

namespace cutnode::client::uci {

struct Question {
  absl::StatusOr<Setup> position;
  Go go;
  Options options;
  bool debug = false;
};

// Is told what the server says, on the thread that asks.
class Listener {
 public:
  virtual ~Listener() = default;

  // The legal moves among which to choose. There is at least one.
  virtual void OnMoves(const std::vector<std::string>& moves, Clock::duration round_trip) = 0;
  virtual void OnProgress(const v1::SearchResult& progress) = 0;
  virtual void OnResult(const v1::SearchResult& result) = 0;
  virtual void OnWarning(const std::string& warning) = 0;  // Of how the position was read.
  virtual void OnTrouble(const absl::Status& error) = 0;

  // How long the server may search from now. Nothing while no clock runs.
  virtual std::optional<Clock::duration> TimeLeft() = 0;
};

// Whether the result's move rests on any search.
bool IsSearched(const v1::SearchResult& result);

// Returns after the result, after trouble that another attempt would not mend, or once stopped.
// Where a clock or the GUI will stop it, it never gives up on a server that is lost or busy.
void Inquire(const Question& question, Backend& backend, Listener& listener,
             const std::stop_token& stop);

}  // namespace cutnode::client::uci
