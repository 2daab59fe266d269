#pragma once

#include <stop_token>

#include "client/cli/exit_status.h"
#include "client/cli/position_flags.h"
#include "client/cli/proof.h"
#include "client/cli/session.h"
#include "client/cli/trace_flags.h"

namespace cutnode::client {

struct SolveFlags {
  PositionFlags position;
  v1::SearchOptions options;
  ProofFlags proof;
  ServerFlags server;
  TraceFlags trace;
  bool check = false;
  bool json = false;
};

// Solves a file of one position a line.
ExitStatus SolveFile(const SolveFlags& flags, const std::stop_token& interrupt);

}  // namespace cutnode::client
