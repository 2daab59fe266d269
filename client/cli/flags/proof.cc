#include "client/cli/flags/proof.h"

#include <fmt/core.h>

#include <filesystem>
#include <utility>

#include "client/cli/flags/values.h"
#include "client/text/display.h"
#include "common/output_file.h"
#include "common/units.h"

namespace cutnode::client {
namespace {

// The limit of the file format.
constexpr uint64_t kMaxProofBytes = uint64_t{1} << 30;

absl::StatusOr<std::string> ParseProofPath(const std::string& text) {
  if (!text.empty() && text != "-") return text;
  return absl::InvalidArgumentError("name a file; standard output holds the result");
}

absl::StatusOr<uint64_t> ParseProofLimit(const std::string& text) {
  absl::StatusOr<uint64_t> bytes = ParseBytes(text);
  if (!bytes.ok() || (*bytes > 0 && *bytes <= kMaxProofBytes)) return bytes;
  return absl::InvalidArgumentError(
      fmt::format("\"{}\" is not a size from 1B to {}", text, FormatBytes(kMaxProofBytes)));
}

}  // namespace

FlagGroup ProofFlags::Declare() {
  return {"Proofs (cutnode-verify checks them)",
          {
              {"--proof", "FILE", "Write a proof; for a list of positions, FILE/LINE.proof",
               Parsed(ParseProofPath, [this](const std::string& text) { path = text; })},
              {"--max-proof", "SIZE", "Give up on a larger proof. Default: 64MiB",
               Parsed(ParseProofLimit, [this](uint64_t bytes) { max_bytes = bytes; })},
          }};
}

absl::Status ProofFlags::Prepare(bool for_list) const {
  if (wanted()) return for_list ? MakeFolder(path) : CheckWritable(path);
  return max_bytes == 0 ? absl::OkStatus()
                        : absl::InvalidArgumentError("--max-proof needs --proof");
}

std::string ProofFlags::PathForLine(int64_t line) const {
  return std::filesystem::path(path) / fmt::format("{}.proof", line);
}

std::pair<Answer, absl::Status> ProveToFile(
    Session& session, v1::Position position, const v1::SearchOptions& options, uint64_t max_bytes,
    const std::string& path, absl::FunctionRef<void(const v1::SearchResult&)> on_progress) {
  v1::ProveRequest request;
  *request.mutable_position() = std::move(position);
  *request.mutable_options() = options;
  request.set_max_bytes(max_bytes);
  auto [result, file] = session.client().Prove(request, session.call(), on_progress);
  absl::Status lacking = file.status();
  if (file.ok()) {
    lacking = WriteFile(path, *file);
  } else if (!MetLimit(lacking)) {
    lacking = session.Explain(lacking);
  }
  if (result.ok() && !lacking.ok()) result->clear_proof();
  return {std::move(result), std::move(lacking)};
}

bool MetLimit(const absl::Status& lacking) {
  return absl::IsFailedPrecondition(lacking) || absl::IsDeadlineExceeded(lacking);
}

std::string RenderProof(const v1::ProofSummary& proof, const std::string& path) {
  const char* relation = !proof.has_upper()  ? "at least"
                         : proof.has_lower() ? "exactly"
                                             : "at most";
  return fmt::format("{} {}, in {} ({}, {}): {}", relation,
                     proof.has_lower() ? proof.lower() : proof.upper(),
                     FormatCount(proof.nodes(), "node"), FormatBytes(proof.bytes()),
                     FormatSeconds(proof.seconds()), path);
}

}  // namespace cutnode::client
