#include <algorithm>
#include <optional>

#include "fuzz.h"
#include "proof/checker/rules_list.h"
#include "proof/checker/verification.h"

namespace cutnode {
namespace {

// For Max. Nothing if it would take more than `nodes`.
std::optional<Value> ValueByRules(RulesView& view, int& nodes) {
  if (--nodes < 0) return std::nullopt;
  if (view.MoveCount() == 0) return view.Scores().lower;
  const Value sign = view.Mover() == Side::kMax ? 1 : -1;
  Value best = -kInfinity;
  for (size_t index = 0; index < view.MoveCount(); ++index) {
    view.Play(view.MoveAt(index));
    const std::optional<Value> value = ValueByRules(view, nodes);
    view.Undo();
    if (!value) return std::nullopt;
    best = std::max(best, sign * *value);
  }
  return sign * best;
}

}  // namespace

// The input is a file. Its last bytes double as the moves of --after.
void Fuzz(std::string_view input) {
  std::string after;
  for (const char byte : input.substr(input.size() - std::min<size_t>(input.size(), 6))) {
    after += {static_cast<char>('0' + (byte >> 3 & 7)), ','};
  }
  const absl::StatusOr<proof::Verification> verification = proof::Verify(input, after);
  Require(proof::ToJson("", verification).starts_with('{'), "every outcome has its JSON");
  if (!verification.ok()) {
    return Require(absl::IsInvalidArgument(verification.status()), "a refusal is InvalidArgument");
  }
  Require(proof::Describe(*verification).find('\x1b') == std::string::npos, "no escape is printed");
  if (verification->ruling.fault) return;

  const proof::Proof read = *proof::ReadProof(input);
  int nodes = 5000;
  const std::optional<Value> value =
      ValueByRules(**proof::OpenRules(read.game, read.position), nodes);
  Require(!value || (read.claim.lower <= *value && *value <= read.claim.upper),
          "a proven claim is true");
}

}  // namespace cutnode
