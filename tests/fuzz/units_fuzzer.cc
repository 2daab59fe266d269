#include "common/units.h"
#include "fuzz.h"

void cutnode::Fuzz(std::string_view input) {
  if (const auto bytes = ParseBytes(input); bytes.ok() && *bytes < uint64_t{1} << 52) {
    const absl::StatusOr<uint64_t> again = ParseBytes(FormatBytes(*bytes));
    Require(again.ok() && *again >= *bytes - *bytes / 100 && *again <= *bytes + *bytes / 100,
            "a formatted size reads back to within a hundredth");
  }
  if (const auto duration = ParseDuration(input); duration.ok()) {
    Require(duration->count() >= 0 && *duration <= std::chrono::years(100),
            "a duration is in range");
  }
}
