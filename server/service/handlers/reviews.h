#pragma once

#include <memory>

#include "absl/status/status.h"
#include "service/handlers/exchange.h"

namespace cutnode::service {

absl::Status HandleReview(const std::shared_ptr<Exchange>& call);

}  // namespace cutnode::service
