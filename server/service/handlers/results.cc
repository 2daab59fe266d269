#include "service/handlers/results.h"

#include <algorithm>
#include <limits>
#include <string>
#include <utility>

namespace cutnode::service {
namespace {

// A test value may lie one past the range of values, and an unknown bound far past it.
int32_t AsInt32(Value value) {
  using Range = std::numeric_limits<int32_t>;
  return static_cast<int32_t>(std::clamp<Value>(value, Range::min(), Range::max()));
}

v1::StopReason ToApi(StopReason reason) {
  switch (reason) {
    case StopReason::kSolved:
      return v1::STOP_REASON_SOLVED;
    case StopReason::kWindow:
      return v1::STOP_REASON_WINDOW;
    case StopReason::kDepth:
      return v1::STOP_REASON_DEPTH;
    case StopReason::kTime:
      return v1::STOP_REASON_TIME;
    case StopReason::kNodes:
      return v1::STOP_REASON_NODES;
    case StopReason::kShutdown:
      return v1::STOP_REASON_SHUTDOWN;
    case StopReason::kMemory:
      return v1::STOP_REASON_MEMORY;
    case StopReason::kNoMate:
      return v1::STOP_REASON_NO_MATE;
    default:
      return v1::STOP_REASON_UNSPECIFIED;
  }
}

v1::Player ToApi(Side side) { return side == Side::kMax ? v1::PLAYER_MAX : v1::PLAYER_MIN; }

// What a result and a move's score have in common.
template <class Message>
void WriteValueAndLine(Findings<std::string>& findings, Message& out) {
  out.set_lower(AsInt32(findings.bounds.lower));
  out.set_upper(AsInt32(findings.bounds.upper));
  out.set_exact(findings.bounds.exact());
  out.set_value(AsInt32(findings.value));
  out.set_estimate(findings.estimate);
  out.set_depth(findings.depth);
  out.set_book(findings.from_book);
  for (std::string& move : findings.line) out.add_pv(std::move(move));
}

void WriteOutcome(Outcome outcome, v1::Outcome& out) {
  static_assert(static_cast<int>(Outcome::Kind::kScore) == v1::OUTCOME_KIND_SCORE);
  out.set_kind(static_cast<v1::OutcomeKind>(outcome.kind));
  out.set_proven(outcome.proven);
  if (outcome.player) out.set_player(ToApi(*outcome.player));
  out.set_side(std::move(outcome.side));
  if (outcome.moves) out.set_moves(*outcome.moves);
  if (outcome.plies) out.set_plies(*outcome.plies);
  if (outcome.margin) out.set_margin(*outcome.margin);
  out.set_unit(std::move(outcome.unit));
  out.set_summary(std::move(outcome.summary));
  out.set_tablebase(outcome.tablebase);
}

void WriteMoveScore(MoveScore score, v1::MoveScore& out) {
  WriteValueAndLine(score.findings, out);
  out.set_move(out.pv(0));
  out.set_mate(score.mate);
  for (std::string& move : score.san) out.add_pv_san(std::move(move));
  WriteOutcome(std::move(score.outcome), *out.mutable_outcome());
}

void WriteProbe(const ProbeRecord& probe, v1::Probe& out) {
  out.set_gamma(AsInt32(probe.gamma));
  out.set_value(AsInt32(probe.value));
  out.set_nodes(probe.nodes);
  out.set_seconds(probe.seconds);
  out.set_depth(probe.depth);
}

void WriteStats(const Findings<std::string>& findings, v1::SearchStats& out) {
  const Counters& counters = findings.counters;
  out.set_nodes(counters.nodes);
  out.set_leaves(counters.leaves);
  out.set_seconds(findings.seconds);
  out.set_threads(findings.threads);
  out.set_table_lookups(counters.table_lookups);
  out.set_table_hits(counters.table_hits);
  out.set_table_stores(counters.table_stores);
  out.set_book_hits(counters.book_hits);
  out.set_splits(counters.splits);
  out.set_steals(counters.steals);
  out.set_stopped_nodes(counters.stopped_nodes);
  out.set_predicted_cut(counters.predicted_cut);
  out.set_predicted_cut_right(counters.predicted_cut_right);
  out.set_predicted_all(counters.predicted_all);
  out.set_predicted_all_right(counters.predicted_all_right);
  out.set_critical_path(counters.critical_path());
  out.set_probes(findings.counters.probes);
}

void WriteCell(const Diagram::Cell& cell, v1::Cell& out) {
  out.set_name(cell.name);
  if (cell.piece == 0) return;
  out.set_piece(std::string{cell.piece});
  out.set_player(ToApi(cell.side));
}

void WriteBoardMove(const MoveDiagram& move, v1::BoardMove& out) {
  out.set_move(move.move);
  out.set_label(move.label);
  out.mutable_cells()->Add(move.cells.begin(), move.cells.end());
  for (const Diagram::Cell& cell : move.changes) WriteCell(cell, *out.add_changes());
}

void WriteBoardView(const BoardView& view, v1::DescribePositionResponse& out) {
  const Diagram& diagram = view.diagram;
  const size_t width = diagram.column_labels.size();
  for (size_t row = 0; row < diagram.cells.size() / width; ++row) {
    v1::BoardRow& cells = *out.add_rows();
    if (!diagram.row_labels.empty()) cells.set_label(diagram.row_labels[row]);
    for (size_t i = 0; i < width; ++i)
      WriteCell(diagram.cells[row * width + i], *cells.add_cells());
  }
  out.mutable_column_labels()->Add(diagram.column_labels.begin(), diagram.column_labels.end());
  out.mutable_winning_line()->Add(diagram.winning_line.begin(), diagram.winning_line.end());
  out.set_key(diagram.key);
  if (view.last_move) WriteBoardMove(*view.last_move, *out.mutable_last_move());
  for (const MoveDiagram& move : view.legal_moves) WriteBoardMove(move, *out.add_moves());
}

void WriteBookKeys(const BookKeys& keys, v1::BookKeys& out) {
  out.set_key(keys.key);
  out.set_results_for_max(keys.results_for_max);
  for (const BookKeys::Successor& successor : keys.successors) {
    v1::Successor& listed = *out.add_successors();
    listed.set_move(successor.move);
    listed.set_key(successor.key);
    listed.set_same_side(successor.same_side);
    if (successor.outcome) listed.set_outcome(*successor.outcome);
  }
}

void WriteExpected(const Expected& expected, v1::Expected& out) {
  if (expected.value) out.set_value(AsInt32(*expected.value));
  out.set_mate(expected.mate);
  out.set_sign(expected.sign);
  out.mutable_best_moves()->Add(expected.best_moves.begin(), expected.best_moves.end());
  out.mutable_avoid_moves()->Add(expected.avoid_moves.begin(), expected.avoid_moves.end());
  for (const auto& [move, value] : expected.move_values) {
    v1::ExpectedMove& listed = *out.add_moves();
    listed.set_move(move);
    listed.set_value(AsInt32(value));
  }
}

static_assert(static_cast<int>(TraceNode::Type::kPv) == v1::NODE_TYPE_PV &&
              static_cast<int>(TraceNode::Type::kCut) == v1::NODE_TYPE_CUT &&
              static_cast<int>(TraceNode::Type::kAll) == v1::NODE_TYPE_ALL);

void WriteTraceNode(const TraceNode& node, v1::TraceNode& out) {
  // Whatever lies beyond 32 bits is beyond every value.
  const auto set_if_finite = [&](void (v1::TraceNode::*set)(int32_t), Value value) {
    if (std::in_range<int32_t>(value)) (out.*set)(static_cast<int32_t>(value));
  };
  out.set_parent(node.parent);
  out.set_move(node.name);
  out.set_max(node.max);
  out.set_child_count(static_cast<uint32_t>(node.width));
  if (node.width == 0) set_if_finite(&v1::TraceNode::set_value, node.own.lower);
  if (!node.visited) return;
  out.set_visited(true);
  out.set_expanded(node.expanded);
  out.set_transposition(node.transposition);
  set_if_finite(&v1::TraceNode::set_f_minus, node.f.lower);
  set_if_finite(&v1::TraceNode::set_f_plus, node.f.upper);
  set_if_finite(&v1::TraceNode::set_h_minus, node.h.lower);
  set_if_finite(&v1::TraceNode::set_h_plus, node.h.upper);
  out.set_alive(node.alive());
  set_if_finite(&v1::TraceNode::set_alpha, node.window.low);
  set_if_finite(&v1::TraceNode::set_beta, node.window.high);
  out.set_predicted_type(static_cast<v1::NodeType>(node.predicted));
  out.set_actual_type(static_cast<v1::NodeType>(node.actual));
  out.set_in_max_tree(node.in_max_tree);
  out.set_in_min_tree(node.in_min_tree);
}

void WriteTrace(const Trace& trace, v1::Trace& out) {
  for (const TraceLeaf& leaf : trace.leaves) {
    v1::TraceLeaf& written = *out.add_leaves();
    for (std::string& move : trace.PathTo(leaf.node)) written.add_path(std::move(move));
    written.set_value(static_cast<int32_t>(leaf.value));
    written.set_node(leaf.node);
  }
  for (const TraceOperator& applied : trace.operators) {
    v1::TraceOperator& written = *out.add_operators();
    written.set_number(applied.number);
    written.set_node(applied.node);
    written.set_merit(static_cast<int32_t>(applied.merit));
  }
  for (const TraceNode& node : trace.nodes) {
    v1::TraceNode& written = *out.add_nodes();
    WriteTraceNode(node, written);
    written.set_critical(trace.IsCritical(node));
  }
  out.set_depth(std::max(trace.depth, 0));
  out.set_truncated(trace.cut_short);
}

}  // namespace

void WriteResult(SearchResult result, v1::SearchResult& out) {
  Findings<std::string>& findings = result.findings;
  out.set_position(std::move(result.position));
  WriteValueAndLine(findings, out);
  if (!out.pv().empty()) out.set_best_move(out.pv(0));
  out.set_stop_reason(ToApi(findings.stop_reason));
  for (const ProbeRecord& probe : findings.probes) WriteProbe(probe, *out.add_probes());
  WriteStats(findings, *out.mutable_stats());
  if (result.trace) WriteTrace(*result.trace, *out.mutable_trace());
  if (result.expected != Expected{}) WriteExpected(result.expected, *out.mutable_expected());
  for (std::string& warning : result.warnings) out.add_warnings(std::move(warning));
  WriteOutcome(std::move(result.outcome), *out.mutable_outcome());
  for (MoveScore& score : result.moves) WriteMoveScore(std::move(score), *out.add_moves());
  for (std::string& move : result.only_moves) out.add_only_moves(std::move(move));
  out.set_skill(result.skill);
  out.set_mate(result.mate);
  out.set_player(ToApi(result.player));
  out.set_move_number(result.move_number);
  for (std::string& move : result.san) out.add_pv_san(std::move(move));
  for (std::string& move : result.only_moves_san) out.add_only_moves_san(std::move(move));
  for (std::string& move : result.expected_san)
    out.mutable_expected()->add_best_moves_san(std::move(move));
  for (PerftCount& counted : result.perft) {
    v1::PerftCount& written = *out.add_perft();
    written.set_move(std::move(counted.move));
    written.set_count(counted.count);
  }
}

v1::ReviewResponse ReviewMessage(MoveReview review) {
  static_assert(static_cast<int>(Mark::kBlunder) == v1::MARK_BLUNDER);
  v1::ReviewResponse out;
  out.set_number(static_cast<uint32_t>(review.number));
  out.set_player(ToApi(review.player));
  out.set_side(std::move(review.side));
  WriteMoveScore(std::move(review.played), *out.mutable_played());
  out.set_loss(review.loss);
  out.set_proven(review.proven);
  out.set_mark(static_cast<v1::Mark>(review.mark));
  WriteResult(std::move(review.result), *out.mutable_result());
  if (review.accuracy) out.set_accuracy(*review.accuracy);
  for (auto& [name, value] : review.tags) {
    v1::PgnTag& tag = *out.add_tags();
    tag.set_name(std::move(name));
    tag.set_value(std::move(value));
  }
  return out;
}

v1::DescribePositionResponse DescriptionMessage(Description description) {
  v1::DescribePositionResponse out;
  out.set_game(std::move(description.game));
  out.set_position(std::move(description.position));
  out.set_board(std::move(description.board));
  out.set_side_to_move(std::move(description.side_to_move));
  out.set_opponent(std::move(description.opponent));
  out.set_player(ToApi(description.player));
  for (std::string& move : description.legal_moves) out.add_legal_moves(std::move(move));
  out.set_legal_move_count(static_cast<uint32_t>(description.legal_move_count));
  if (description.view) WriteBoardView(*description.view, out);
  for (std::string& warning : description.warnings) out.add_warnings(std::move(warning));
  out.set_move_number(description.move_number);
  out.set_uniform_depth(description.uniform_depth);
  out.set_game_over(description.outcome.has_value());
  if (description.outcome) out.set_outcome(AsInt32(*description.outcome));
  if (description.book_keys) WriteBookKeys(*description.book_keys, *out.mutable_book_keys());
  if (const std::optional<Unclaimed>& unclaimed = description.unclaimed) {
    out.mutable_unclaimed()->set_position(unclaimed->position);
    out.mutable_unclaimed()->mutable_moves()->Add(unclaimed->moves.begin(), unclaimed->moves.end());
  }
  return out;
}

v1::ListGamesResponse GamesMessage() {
  v1::ListGamesResponse out;
  for (const GameInfo& info : Engine::Games()) {
    v1::GameInfo& game = *out.add_games();
    game.set_name(std::string(info.name));
    game.set_summary(std::string(info.summary));
    game.set_position_notation(std::string(info.position_notation));
    game.set_move_notation(std::string(info.move_notation));
    game.set_value_meaning(std::string(info.value_meaning));
    game.set_example(std::string(info.example));
    game.set_has_winner(info.has_winner);
  }
  for (const std::string_view name : Engine::Algorithms()) out.add_algorithms(std::string(name));
  return out;
}

}  // namespace cutnode::service
