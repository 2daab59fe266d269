#pragma once

#include <stop_token>

#include "client/cli/console.h"
#include "client/cli/flags/position.h"
#include "client/cli/flags/proof.h"
#include "client/cli/flags/trace.h"
#include "client/cli/session.h"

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
