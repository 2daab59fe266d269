#include "proof/checker/verification.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "absl/strings/escaping.h"
#include "games/quote.h"
#include "nlohmann/json.hpp"
#include "proof/checker/rules_list.h"

namespace cutnode::proof {
namespace {

using Json = nlohmann::ordered_json;

constexpr size_t kMaxShownBytes = 4000;

// As it is, unless it could command a terminal.
std::string Escaped(std::string_view text) {
  if (Printable(text) == text) return std::string(text);
  return fmt::format("\"{}\"", absl::CHexEscape(std::string(text)));
}

absl::Status SystemError() {
  return absl::InvalidArgumentError(std::generic_category().message(errno));
}

absl::Status OversizedError() {
  return absl::InvalidArgumentError(
      fmt::format("the file is too large: a proof has at most {} GiB", kMaxFileBytes >> 30));
}

std::string ClaimText(Bounds claim) {
  if (claim.exact()) return fmt::format("exactly {}", claim.lower);
  if (claim.upper == kInfinity) return fmt::format("at least {}", claim.lower);
  if (claim.lower == -kInfinity) return fmt::format("at most {}", claim.upper);
  return fmt::format("from {} to {}", claim.lower, claim.upper);
}

std::string Counted(uint64_t count, std::string_view one, std::string_view several) {
  return fmt::format("{} {}", count, count == 1 ? one : several);
}

Json ErrorJson(const absl::Status& error) {
  return {{"code", absl::StatusCodeToString(error.code())},
          {"message", std::string(error.message())}};
}

void AddFields(const Verification& verification, Json& json) {
  const auto& [game, position, side, claim, ruling, bytes, seconds, advice] = verification;
  json["game"] = game;
  json["position"] = position;
  json["side"] = side;
  json["lower"] = claim.lower > -kInfinity ? Json(claim.lower) : Json();
  json["upper"] = claim.upper < kInfinity ? Json(claim.upper) : Json();
  json["nodes"] = ruling.census.nodes;
  json["leaves"] = ruling.census.leaves;
  json["links"] = ruling.census.links;
  json["bytes"] = bytes;
  json["seconds"] = seconds;
  if (ruling.fault)
    json["fault"] = {{"line", ruling.fault->line}, {"reason", ruling.fault->reason}};
  if (advice && advice->ok()) json["move"] = (*advice)->move;
  if (advice && !advice->ok()) json["error"] = ErrorJson(advice->status());
}

}  // namespace

absl::StatusOr<std::string> LoadFile(const std::string& path) {
  std::unique_ptr<FILE, int (*)(FILE*)> opened(nullptr, std::fclose);
  std::string file;
  if (path != "-") {
    opened.reset(std::fopen(path.c_str(), "rb"));
    if (!opened) return SystemError();
    std::error_code no_size;
    if (const uintmax_t size = std::filesystem::file_size(path, no_size); !no_size) {
      if (size > kMaxFileBytes) return OversizedError();
      file.reserve(size);
    }
  }
  FILE* const stream = opened ? opened.get() : stdin;
  std::array<char, size_t{1} << 16> block;
  do {
    const size_t length = std::fread(block.data(), 1, block.size(), stream);
    if (std::ferror(stream) != 0) return SystemError();
    if (file.size() + length > kMaxFileBytes) return OversizedError();
    file.append(block.data(), length);
  } while (std::feof(stream) == 0 && file.starts_with(kMagic));
  return file;
}

absl::StatusOr<Verification> Verify(std::string_view file,
                                    const std::optional<std::string>& after) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  const absl::StatusOr<Proof> proof = ReadProof(file);
  if (!proof.ok()) return proof.status();
  const OpenedRules opened = OpenRules(proof->game, proof->position);
  if (!opened.ok()) return Prefixed("the proof's position", opened.status());

  RulesView& view = **opened;
  if (proof->uses_lemmas() && !view.traits().has_lemmas) {
    return absl::InvalidArgumentError("the file is of version 2, which is not defined for " +
                                      Quote(proof->game));
  }
  const Side side = ReportedSide(view);
  Verification verification{.game = std::string(proof->game),
                            .position = std::string(proof->position),
                            .side = std::string(view.SideName(side)),
                            .claim = SeenBy(side, proof->claim),
                            .ruling = Check(*proof, view),
                            .bytes = file.size()};
  verification.seconds = std::chrono::duration<double>(Clock::now() - start).count();
  if (after && !verification.ruling.fault) verification.advice = Advise(*proof, view, *after);
  if (absl::Status status = view.status(); !status.ok()) return status;
  return verification;
}

std::string Shown(std::string_view text) {
  if (text.size() <= kMaxShownBytes) return Escaped(text);
  // Positions that differ often do so in their last moves.
  return fmt::format("{} ... {} ({} bytes; --json gives all)",
                     Escaped(text.substr(0, kMaxShownBytes / 2)),
                     Escaped(text.substr(text.size() - kMaxShownBytes / 2)), text.size());
}

std::string Describe(const Verification& verification) {
  const auto& [game, position, side, claim, ruling, bytes, seconds, advice] = verification;
  const std::string claimed =
      fmt::format("{} {}: the value for {} is {}", Shown(game),
                  position.empty() ? "at the start" : Shown(position), side, ClaimText(claim));
  if (const std::optional<Flaw>& fault = ruling.fault) {
    const std::string place =
        fault->line.empty() ? "at the root" : fmt::format("after {}", fmt::join(fault->line, ","));
    return fmt::format("NOT proven: {}\nfails {}: {}\n", claimed, place, fault->reason);
  }
  const Census& census = ruling.census;
  return fmt::format("proven: {}\nchecked {} ({}, {}), {} bytes, in {:.3f} s\n", claimed,
                     Counted(census.nodes, "node", "nodes"),
                     Counted(census.leaves, "leaf", "leaves"),
                     Counted(census.links, "link", "links"), bytes, seconds);
}

std::string ToJson(std::string_view path, const absl::StatusOr<Verification>& verification) {
  Json json = {{"file", path}, {"proven", verification.ok() && !verification->ruling.fault}};
  if (verification.ok()) {
    AddFields(*verification, json);
  } else {
    json["error"] = ErrorJson(verification.status());
  }
  return json.dump(-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace);
}

}  // namespace cutnode::proof
