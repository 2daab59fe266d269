// The handlers of the RPCs that search.
#pragma once

#include <memory>

#include "absl/status/status.h"
#include "service/handlers/exchange.h"

namespace cutnode::service {

absl::Status HandleSearch(const std::shared_ptr<Exchange>& call);
absl::Status HandleWatchSearch(const std::shared_ptr<Exchange>& call);
absl::Status HandleSearchBatch(const std::shared_ptr<Exchange>& call);

}  // namespace cutnode::service
