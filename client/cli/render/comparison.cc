#include "client/cli/render/comparison.h"

#include <fmt/core.h>
#include <google/protobuf/wrappers.pb.h>

#include <cmath>

#include "client/cli/render/chess.h"
#include "client/cli/render/columns.h"
#include "client/cli/render/json.h"
#include "client/cli/render/result.h"
#include "client/text/display.h"

namespace cutnode::client {
namespace {

// Up to here, every reader of JSON holds a number exactly.
constexpr long double kMaxExactCount = 9e15;

std::string ValueCell(const v1::SearchResult& result) {
  if (result.stop_reason() != v1::STOP_REASON_DEPTH) return RenderBounds(result);
  if (IsChess(result)) return fmt::format("{} at depth {}", RenderValue(result), result.depth());
  return fmt::format("{:.10g} at depth {}", result.estimate(), result.depth());
}

std::string EndCell(v1::StopReason reason) {
  switch (reason) {
    case v1::STOP_REASON_TIME:
      return "out of time";
    case v1::STOP_REASON_NODES:
      return "out of nodes";
    case v1::STOP_REASON_MEMORY:
      return "out of memory";
    case v1::STOP_REASON_SHUTDOWN:
      return "server shut down";
    default:
      return "";
  }
}

Cells EntrantRow(const Entrant& entrant) {
  if (!entrant.result) return {entrant.algorithm, "-", "-", "-", "-", "-", "-", "given up"};
  const v1::SearchStats& stats = entrant.result->stats();
  return {entrant.algorithm,
          ValueCell(*entrant.result),
          FormatCount(stats.leaves()),
          entrant.distinct_leaves ? FormatCount(*entrant.distinct_leaves) : "-",
          FormatCount(stats.nodes()),
          FormatCount(stats.probes()),
          FormatSeconds(stats.seconds()),
          EndCell(entrant.result->stop_reason())};
}

}  // namespace

long double KnuthMoore::Leaves() const {
  const uint32_t half = depth / 2;
  return std::round(powl(width, depth - half) + powl(width, half)) - 1;
}

std::string RenderComparison(const std::vector<Entrant>& entrants,
                             std::optional<KnuthMoore> minimum) {
  std::vector<Cells> rows = {
      {"algorithm", "value", "leaves", "distinct", "nodes", "probes", "time"}};
  for (const Entrant& entrant : entrants) rows.push_back(EntrantRow(entrant));
  std::string table = Tabulate("<>>>>>><", rows);
  if (!minimum) return table;
  const long double leaves = minimum->Leaves();
  return fmt::format("{}\nKnuth-Moore minimum for width {} and depth {}: {} {}\n", table,
                     minimum->width, minimum->depth,
                     leaves <= kMaxExactCount ? FormatCount(static_cast<uint64_t>(leaves))
                                              : fmt::format("about {:.1e}", leaves),
                     leaves == 1 ? "leaf" : "leaves");
}

std::string EntrantJson(const Entrant& entrant, std::optional<KnuthMoore> minimum) {
  google::protobuf::StringValue name;  // Its JSON is a plain string.
  name.set_value(entrant.algorithm);
  std::string json =
      fmt::format(R"({{"algorithm":{},"given_up":{})", ToJson(name), !entrant.result);
  if (entrant.distinct_leaves)
    json += fmt::format(R"(,"distinct_leaves":{})", *entrant.distinct_leaves);
  if (minimum && minimum->Leaves() <= kMaxExactCount) {
    json += fmt::format(R"(,"minimum_leaves":{:.0f})", minimum->Leaves());
  }
  if (entrant.result) json += R"(,"result":)" + ToJson(*entrant.result);
  return json + "}";
}

}  // namespace cutnode::client
