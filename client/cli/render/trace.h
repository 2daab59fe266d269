#pragma once

#include <string>

#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

// A result's probes and trace as tables, for people. The trace must pass TracedTree::Check.
std::string RenderTrace(const v1::SearchResult& result);

}  // namespace cutnode::client
