#pragma once

#include <optional>
#include <string_view>

#include "service/http/message.h"

namespace cutnode::service {

// The file of client/web at "/NAME", or its index.html at "/". They are inside the program.
std::optional<http::Response> PageFile(std::string_view path);

}  // namespace cutnode::service
