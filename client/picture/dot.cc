#include "client/picture/dot.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_replace.h"
#include "client/text/display.h"

namespace cutnode::client {
namespace {

// More can be neither read nor laid out in a second.
constexpr size_t kMaxDrawnNodes = 600;
constexpr size_t kMaxDrawnName = 24;

// The two trees differ even for the colour-blind.
constexpr char kMaxTreeInk[] = "#d55e00";
constexpr char kMinTreeInk[] = "#0072b2";
constexpr char kPlainInk[] = "#333333";
constexpr char kFadedInk[] = "#aaaaaa";
constexpr char kCriticalFill[] = "#fff2b3";

// Even in quotes, Graphviz gives meaning to backslashes and to HTML's entities. It passes on two
// characters that XML forbids.
std::string DotString(std::string_view text) {
  const std::string escaped = absl::StrReplaceAll(
      Printable(text),
      {{"\\", "\\\\"}, {"\"", "\\\""}, {"&", "&amp;"}, {"\ufffe", "?"}, {"\uffff", "?"}});
  return '"' + escaped + '"';
}

std::string BoundsLabel(const v1::TraceNode& node) {
  if (node.has_value()) return std::to_string(node.value());
  if (node.has_f_minus() && node.has_f_plus()) {
    if (node.f_minus() == node.f_plus()) return std::to_string(node.f_plus());
    return fmt::format("{}..{}", node.f_minus(), node.f_plus());
  }
  if (node.has_f_minus()) return fmt::format("≥{}", node.f_minus());
  return node.has_f_plus() ? fmt::format("≤{}", node.f_plus()) : " ";
}

std::string Caption(const TracedTree& tree, uint32_t id) {
  const v1::TraceNode& node = tree.node(id);
  if (tree.leaf_number(id) != 0) return fmt::format("#{}", tree.leaf_number(id));
  if (!node.expanded()) return node.transposition() ? "table" : "";
  if (node.actual_type() == v1::NODE_TYPE_UNSPECIFIED) return "";
  const bool foreseen = node.predicted_type() == node.actual_type();
  return fmt::format("{}{}", TypeName(node.actual_type()), foreseen ? "" : "!");
}

std::string NodeStatement(const TracedTree& tree, uint32_t id) {
  const v1::TraceNode& node = tree.node(id);
  const std::string bounds = BoundsLabel(node);
  const std::string caption = Caption(tree, id);
  const std::string label =
      caption.empty() ? bounds
                      : fmt::format("{}<br/><font point-size='9'>{}</font>", bounds, caption);
  // Long numbers get smaller type, and only then a larger node.
  const int points = bounds.size() <= 5 ? 12 : 8;
  const double inches = std::max(0.55, 0.1 + 0.009 * points * std::ssize(bounds));
  return fmt::format(
      "    n{0} [shape={1} width={2:.2f} fontsize={3} label=<{4}> color=\"{5}\" "
      "fontcolor=\"{5}\" fillcolor=\"{6}\"{7}]\n",
      id, node.max() ? "square" : "circle", inches, points, label,
      node.visited() ? kPlainInk : kFadedInk, node.critical() ? kCriticalFill : "white",
      node.visited() && !node.alive() ? " style=\"filled,dashed\"" : "");
}

std::string EdgeStatement(const v1::TraceNode& child, uint32_t id, bool named) {
  std::vector<std::string_view> inks;
  if (child.in_max_tree()) inks.emplace_back(kMaxTreeInk);
  if (child.in_min_tree()) inks.emplace_back(kMinTreeInk);
  const double pen = inks.empty() ? 1 : 2.5;
  const char* plain = child.visited() ? kPlainInk : kFadedInk;
  if (inks.empty()) inks.emplace_back(plain);
  const std::string label =
      named ? fmt::format(" fontcolor=\"{}\" label={}", plain,
                          DotString(" " + Shortened(child.move(), kMaxDrawnName) + " "))
            : "";
  return fmt::format("    n{} -> n{} [color=\"{}\" penwidth={}{}]\n", child.parent(), id,
                     fmt::join(inks, ":"), pen, label);
}

// Stands for the children of a node that are not drawn.
std::string RestStatement(uint32_t parent, size_t count) {
  return fmt::format(
      "    rest{0} [shape=plaintext fixedsize=false width=0 fontsize=9 fontcolor=\"{1}\" "
      "label=\"+{2}\"]\n    n{0} -> rest{0} [color=\"{1}\" style=dotted]\n",
      parent, kPlainInk, FormatCount(count));
}

// As many whole levels as fit, from the top; at the least, some of the root's children.
std::vector<uint32_t> NodesToDraw(const TracedTree& tree) {
  std::vector<uint32_t> ids = {0};
  for (size_t level = 0; level < ids.size();) {
    const size_t end = ids.size();
    for (; level < end; ++level) {
      const std::vector<uint32_t>& children = tree.children(ids[level]);
      ids.insert(ids.end(), children.begin(), children.end());
    }
    if (ids.size() > kMaxDrawnNodes) {
      ids.resize(end == 1 ? kMaxDrawnNodes : end);
      break;
    }
  }
  return ids;
}

// Whether the moves are anything but the children's places, which the drawing shows anyway.
bool HasNamedMoves(const TracedTree& tree, const std::vector<uint32_t>& ids) {
  return std::ranges::any_of(ids, [&](uint32_t id) {
    size_t place = 0;
    return std::ranges::any_of(tree.children(id), [&](uint32_t child) {
      return tree.node(child).move() != std::to_string(place++);
    });
  });
}

std::string PictureLegend(const v1::Trace& trace, size_t drawn) {
  std::vector<std::string> lines = {
      fmt::format("□ Max   ○ Min   <font color='{}'>━ max solution tree</font>   "
                  "<font color='{}'>━ min solution tree</font>   yellow: critical path   "
                  "<font color='{}'>faded: {}</font>",
                  kMaxTreeInk, kMinTreeInk, kFadedInk,
                  trace.truncated() ? "not visited" : "pruned"),
      "#n: the leaves in order   PV, Cut, All: the type, with ! if not as predicted   "
      "dashed: dead when visited"};
  if (std::cmp_less(drawn, trace.nodes_size())) {
    lines.push_back(fmt::format("Only the top {} of the trace's {} nodes are drawn.", drawn,
                                FormatCount(trace.nodes_size())));
  }
  if (trace.truncated())
    lines.emplace_back("The trace was cut short: this is how the search began.");
  return fmt::format("<table border='0'><tr><td>{}</td></tr></table>",
                     fmt::join(lines, "</td></tr><tr><td>"));
}

}  // namespace

std::string TreeAsDot(const TracedTree& tree, std::string_view title) {
  const std::vector<uint32_t> ids = NodesToDraw(tree);
  const bool named = HasNamedMoves(tree, ids);
  std::string body;
  std::vector<size_t> drawn_children(tree.trace().nodes_size());
  for (const uint32_t id : ids) {
    body += NodeStatement(tree, id);
    if (id == 0) continue;
    body += EdgeStatement(tree.node(id), id, named);
    ++drawn_children[tree.node(id).parent()];
  }
  for (const uint32_t id : ids) {
    const v1::TraceNode& node = tree.node(id);
    if (node.expanded() && drawn_children[id] < node.child_count()) {
      body += RestStatement(id, node.child_count() - drawn_children[id]);
    }
  }
  return fmt::format(
      "digraph search {{\n"
      "  graph [ordering=out splines={} nodesep=0.12 ranksep=0.35 pad=0.15 fontname=Helvetica "
      "fontsize=11]\n"
      "  node [fixedsize=shape style=filled fillcolor=white fontname=Helvetica]\n"
      "  edge [dir=none fontname=Helvetica fontsize=10]\n"
      "  label=<{}>\n"
      "  subgraph cluster_tree {{\n"
      "    graph [peripheries=0 fontsize=15 label={}]\n"
      "{}  }}\n}}\n",
      named ? "spline" : "line",  // Straight lines would run through names.
      PictureLegend(tree.trace(), ids.size()), DotString(title), body);
}

}  // namespace cutnode::client
