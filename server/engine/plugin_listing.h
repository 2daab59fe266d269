#pragma once

#include "engine/listing.h"
#include "games/plugin/plugin.h"

namespace cutnode {

// All plugins share one instance of the search. `plugin` must outlive the listing.
Listing PluginListing(const plugin::Plugin& plugin);

}  // namespace cutnode
