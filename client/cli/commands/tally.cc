#include "client/cli/commands/tally.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "absl/strings/match.h"
#include "client/cli/console.h"
#include "client/cli/flags/proof.h"
#include "client/cli/render/json.h"
#include "client/rpc/check.h"
#include "client/text/display.h"
#include "client/text/interrupted.h"

namespace cutnode::client {

bool BlamesFlags(const absl::Status& error) {
  if (absl::StartsWith(error.message(), "options.only_moves: move")) return false;
  return absl::StartsWith(error.message(), "options.") ||
         absl::StartsWith(error.message(), "position.game") ||
         absl::StartsWith(error.message(), "position.columns_from") ||
         absl::StartsWith(error.message(), "position.empties");
}

Tally::Tally(bool json, bool check, std::string file)
    : json_(json), check_(check), file_(std::move(file)) {}

void Tally::Warn(int64_t line, const google::protobuf::RepeatedPtrField<std::string>& warnings) {
  for (const std::string& warning : warnings)
    Complain(line, "warning: " + warning, ExitStatus::kDone);
}

void Tally::Count(int64_t line, const v1::SearchResult& result) {
  ++results_;
  nodes_ += result.stats().nodes();
  seconds_ += result.stats().seconds();
  if (check_) Check(line, result);
  if (result.stop_reason() == v1::STOP_REASON_SHUTDOWN) {
    Complain(line, "the server shut down during the search", ExitStatus::kNoService);
  }
}

void Tally::CountError(int64_t line, const absl::Status& error) {
  if (error == Interrupted()) return;
  ++errors_;
  if (json_) PrintVerbatim(ErrorJson(line, error));
  Complain(line, std::string(error.message()), ExitStatusOf(error));
}

void Tally::CountNoProof(int64_t line, const absl::Status& lacking) {
  if (lacking.ok()) return;
  ++no_proofs_;
  Complain(line, "no proof was written: " + std::string(lacking.message()),
           MetLimit(lacking) ? ExitStatus::kCheckFailed : ExitStatusOf(lacking));
}

std::string Tally::Summary() const {
  std::string summary = fmt::format("{}, {} in {} of search", FormatCount(results_, "position"),
                                    FormatCount(nodes_, "node"), FormatSeconds(seconds_));
  if (check_) {
    summary += fmt::format("; {} right, {} wrong", FormatCount(right_), FormatCount(wrong_));
    const uint64_t rest = results_ - right_ - wrong_;
    if (rest > 0) summary += fmt::format(", {} unconfirmed", FormatCount(rest));
  }
  if (no_proofs_ > 0) summary += fmt::format("; {} without a proof", FormatCount(no_proofs_));
  if (errors_ > 0) summary += fmt::format("; {} failed", FormatCount(errors_, "line"));
  return summary;
}

void Tally::Check(int64_t line, const v1::SearchResult& result) {
  const Judgement judgement = Judge(result);
  const auto fail = [&](std::string_view verdict) {
    Complain(line, fmt::format("{}: {}", verdict, judgement.reason), ExitStatus::kCheckFailed);
  };
  switch (judgement.verdict) {
    case Verdict::kRight:
      ++right_;
      return;
    case Verdict::kWrong:
      ++wrong_;
      return fail("wrong");
    case Verdict::kUnproven:
      return fail("not proven");
    case Verdict::kNoAnswer:
      return Complain(line, "--check: the position comes with no answer", ExitStatus::kBadInput);
  }
}

void Tally::Complain(int64_t line, const std::string& message, ExitStatus status) {
  Note(file_.empty() ? message : fmt::format("{}, line {}: {}", file_, line, message));
  exit_status_ = std::max(exit_status_, status);
}

}  // namespace cutnode::client
