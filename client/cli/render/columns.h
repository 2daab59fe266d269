#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cutnode::client {

using Cells = std::vector<std::string>;

// Rows as a table, with each column as wide as its widest cell. `alignment` has a '<' or a '>' for
// each column.
std::string Tabulate(std::string_view alignment, const std::vector<Cells>& rows);

}  // namespace cutnode::client
