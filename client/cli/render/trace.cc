#include "client/cli/render/trace.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "absl/functional/function_ref.h"
#include "client/cli/render/columns.h"
#include "client/picture/traced_tree.h"
#include "client/text/display.h"

namespace cutnode::client {
namespace {

constexpr int kMaxTraceRows = 200;
constexpr size_t kMaxPathColumns = 80;

// Nothing if there are no rows.
std::string Section(std::string_view title, std::string_view alignment, Cells heads, int count,
                    absl::FunctionRef<Cells(int)> row) {
  if (count == 0) return "";
  std::vector<Cells> rows = {std::move(heads)};
  for (int i = 0; i < std::min(count, kMaxTraceRows); ++i) rows.push_back(row(i));
  std::string text = fmt::format("\n{}\n{}", title, Tabulate(alignment, rows));
  if (count <= kMaxTraceRows) return text;
  return text +
         fmt::format("and {} more, which --json lists\n", FormatCount(count - kMaxTraceRows));
}

std::string PathText(const TracedTree& tree, uint32_t id) {
  if (id == 0) return "(root)";
  return Shortened(fmt::format("{}", fmt::join(tree.PathTo(id), " ")), kMaxPathColumns);
}

std::string OrInfinity(bool finite, int32_t value, const char* infinity) {
  return finite ? std::to_string(value) : infinity;
}

// The algorithms that start from +inf start from the greatest value that there is.
std::string TestValue(int32_t gamma) { return OrInfinity(gamma != INT32_MAX, gamma, "+inf"); }

std::string ProbeSection(const v1::SearchResult& result) {
  std::vector<const v1::Probe*> probes;
  for (const v1::Probe& probe : result.probes()) {
    if (probe.depth() == result.trace().depth()) probes.push_back(&probe);
  }
  return Section(
      "Probes", "><<>", {"#", "test", "answer", "nodes"}, std::ssize(probes), [&](int i) {
        const v1::Probe& probe = *probes[i];
        return Cells{
            std::to_string(i + 1), "value >= " + TestValue(probe.gamma()),
            fmt::format("{} {}", probe.value() >= probe.gamma() ? "yes, at least" : "no, at most",
                        probe.value()),
            FormatCount(probe.nodes())};
      });
}

std::string LeafSection(const TracedTree& tree) {
  const auto& leaves = tree.trace().leaves();
  return Section("Leaves, in order", ">><", {"#", "value", "path"}, leaves.size(), [&](int i) {
    return Cells{std::to_string(i + 1), std::to_string(leaves[i].value()),
                 PathText(tree, leaves[i].node())};
  });
}

std::string OperatorSection(const TracedTree& tree) {
  constexpr const char* kDeeds[] = {"",
                                    "solve the Max parent",
                                    "try the next brother",
                                    "solve the Min parent",
                                    "evaluate the leaf",
                                    "take the first child",
                                    "take all children"};
  const auto& steps = tree.trace().operators();
  return Section("Operators", "><><", {"#", "operator", "merit", "path"}, steps.size(), [&](int i) {
    const uint32_t number = steps[i].number();
    return Cells{std::to_string(i + 1),
                 fmt::format("{} {}", number, kDeeds[number < std::size(kDeeds) ? number : 0]),
                 TestValue(steps[i].merit()), PathText(tree, steps[i].node())};
  });
}

std::string_view SolutionTrees(const v1::TraceNode& node) {
  if (node.in_max_tree() && node.in_min_tree()) return node.critical() ? "critical" : "both";
  if (node.in_max_tree()) return "max";
  return node.in_min_tree() ? "min" : "";
}

std::string NodeSection(const TracedTree& tree) {
  std::vector<uint32_t> visited;  // Depth first.
  for (std::vector<uint32_t> stack = {0}; !stack.empty();) {
    const uint32_t id = stack.back();
    stack.pop_back();
    if (tree.node(id).visited()) visited.push_back(id);
    stack.insert(stack.end(), tree.children(id).rbegin(), tree.children(id).rend());
  }
  const Cells heads = {"side",  "f-",        "f+",     "h-",   "h+",
                       "state", "predicted", "actual", "tree", "path"};
  return Section("Nodes (f at the end, h when expanded)", "<>>>><<<<<", heads, std::ssize(visited),
                 [&](int i) {
                   const v1::TraceNode& node = tree.node(visited[i]);
                   return Cells{node.max() ? "Max" : "Min",
                                OrInfinity(node.has_f_minus(), node.f_minus(), "-inf"),
                                OrInfinity(node.has_f_plus(), node.f_plus(), "+inf"),
                                OrInfinity(node.has_h_minus(), node.h_minus(), "-inf"),
                                OrInfinity(node.has_h_plus(), node.h_plus(), "+inf"),
                                node.alive() ? "alive" : "dead",
                                std::string(TypeName(node.predicted_type())),
                                std::string(TypeName(node.actual_type())),
                                std::string(SolutionTrees(node)),
                                PathText(tree, visited[i])};
                 });
}

}  // namespace

std::string RenderTrace(const v1::SearchResult& result) {
  const v1::Trace& trace = result.trace();
  const TracedTree tree(trace);
  std::string text =
      ProbeSection(result) + LeafSection(tree) + OperatorSection(tree) + NodeSection(tree);
  if (trace.depth() > 0) {
    text +=
        fmt::format("\nThis is the search to depth {}, in the units of the game's evaluation.\n",
                    trace.depth());
  }
  if (trace.truncated()) {
    text += fmt::format("\nThe trace was cut short after {}; the search went on.\n",
                        FormatCount(trace.nodes_size(), "node"));
  }
  return text;
}

}  // namespace cutnode::client
