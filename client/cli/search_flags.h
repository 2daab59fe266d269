#pragma once

#include "client/cli/parser/parser.h"
#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

// The flags that set a request's options.
FlagGroup SearchFlags(v1::SearchOptions& options);

}  // namespace cutnode::client
