// How this folder reports bad input.
#pragma once

#include <utility>

#include "absl/status/status.h"
#include "fmt/format.h"

namespace cutnode::generated {

template <class... Args>
absl::Status Refuse(fmt::format_string<Args...> message, Args&&... args) {
  return absl::InvalidArgumentError(fmt::format(message, std::forward<Args>(args)...));
}

}  // namespace cutnode::generated
