#include "games/plugin/audit/conformance.h"

#include <fmt/core.h>

#include <memory>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "games/plugin/audit/audit.h"
#include "games/quote.h"

namespace cutnode::plugin {
namespace {

// What a request might hold in place of a variant, a move or a board.
std::vector<std::string> OddTexts() {
  return {"0",
          "-1",
          "0,0,0",
          "99999999999999999999",
          "4,",
          ",",
          "a",
          "z99",
          "a0",
          "%s%n",
          "s/",
          "-1,-1",
          "999",
          std::string(100, '9'),
          std::string(4000, 'a')};
}

// Any answer will do, but a crash or a fault will not.
void OfferOddText(const cutnode_game& game, const Setup<PluginGame>& start, OnStep on_step) {
  for (const std::string& text : OddTexts()) {
    on_step(fmt::format("{}, given the text {}", start.game.Name(), Quote(text)));
    Variant::Open(game, text).IgnoreError();
    start.game.Split(text).IgnoreError();
  }
}

Report CheckVariant(const cutnode_game& game, std::string_view text, const Effort& effort,
                    OnStep on_step) {
  Report report{.variant = NameOf(game, text)};
  const auto failed = [&](std::string_view place, const absl::Status& error) {
    report.faults.push_back(std::string(Prefixed(place, error).message()));
    return report;
  };
  on_step(report.variant + ", as it was opened");
  const absl::StatusOr<std::shared_ptr<const Variant>> variant = Variant::Open(game, text);
  if (!variant.ok()) return failed(report.variant + " does not open", variant.status());
  const absl::StatusOr<Setup<PluginGame>> start = ReadPosition(*variant, "");
  if (!start.ok()) return failed(report.variant + " does not start", start.status());

  if (effort.in_full) OfferOddText(game, *start, on_step);
  Audit(*start, effort, on_step, report);
  if (!report.faults.empty() || !text.empty() || game.example == nullptr) return report;

  on_step(report.variant + ", given its example");
  const absl::StatusOr<Setup<PluginGame>> example = ReadPosition(*variant, game.example);
  if (!example.ok()) return failed(report.variant + ": `example` is no position", example.status());
  Effort brief = effort;
  brief.moves /= 4;
  Audit(*example, brief, on_step, report);
  return report;
}

}  // namespace

std::vector<Report> CheckConformance(const cutnode_game& game, const Effort& effort,
                                     OnStep on_step) {
  std::vector<Report> reports = {CheckVariant(game, "", effort, on_step)};
  if (!effort.in_full || game.variants == nullptr) return reports;
  const std::vector<std::string> listed = absl::StrSplit(game.variants, ' ', absl::SkipEmpty());
  for (const std::string& text : listed) {
    reports.push_back(CheckVariant(game, absl::AsciiStrToLower(text), effort, on_step));
  }
  return reports;
}

}  // namespace cutnode::plugin
