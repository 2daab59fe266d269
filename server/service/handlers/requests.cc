#include "service/handlers/requests.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "cutnode/v1/position.pb.h"
#include "games/quote.h"
#include "games/reading_limit.h"
#include "service/handlers/envelope.h"

namespace cutnode::service {
namespace {

// The limit of explicit trees, checked here too so that a larger one is never held.
constexpr size_t kMaxTreeNodes = 10'000'000;

// The API's enums count from 1 in the order of the engine's, and 0 is unspecified.
template <class Enum>
std::optional<Enum> FromApi(int number) {
  return number == 0 ? std::nullopt : std::optional(static_cast<Enum>(number - 1));
}

absl::Status UnknownEnumError(std::string_view field, int number) {
  return absl::InvalidArgumentError(
      fmt::format("{}: this server knows no value {}; use a named one", field, number));
}

template <class T>
std::optional<T> If(bool present, T value) {
  return present ? std::optional(value) : std::nullopt;
}

int AsInt(uint32_t number) {
  return static_cast<int>(std::min<uint32_t>(number, std::numeric_limits<int>::max()));
}

absl::Status AddNode(const v1::TreeNode& node, FlatTree& tree) {
  if (!v1::Player_IsValid(node.player())) return UnknownEnumError("player", node.player());
  tree.children.insert(tree.children.end(), node.children().begin(), node.children().end());
  tree.names += node.name();
  tree.nodes.push_back({.children_end = static_cast<uint32_t>(tree.children.size()),
                        .name_end = static_cast<uint32_t>(tree.names.size()),
                        .value = If(node.has_value(), node.value()),
                        .player = FromApi<Side>(node.player())});
  return absl::OkStatus();
}

// Parses one node at a time, after counting them.
absl::StatusOr<FlatTree> ReadTree(std::string_view bytes) {
  v1::Tree rest;
  size_t count = 0;
  absl::Status status = SplitMessage(bytes, rest, [&](int number, std::string_view) {
    return number == v1::Tree::kNodesFieldNumber && ++count <= kMaxTreeNodes;
  });
  if (count > kMaxTreeNodes) {
    return absl::InvalidArgumentError(fmt::format(
        "a tree is limited to {} nodes; share equal subtrees, or generate it", kMaxTreeNodes));
  }
  FlatTree tree;
  tree.nodes.reserve(count);
  tree.children.reserve(count);
  for (v1::TreeNode node; status.ok() && !bytes.empty();) {
    if (absl::Status stop = ReadingLimit::Poll(); !stop.ok()) return stop;
    const Field field = *TakeField(bytes);
    if (field.number != v1::Tree::kNodesFieldNumber || !field.payload) continue;
    status = node.ParseFromArray(field.payload->data(), static_cast<int>(field.payload->size()))
                 ? AddNode(node, tree)
                 : absl::InvalidArgumentError("it is not valid protobuf, or its name is not UTF-8");
    if (!status.ok()) status = Prefixed(fmt::format("node {}", tree.nodes.size()), status);
  }
  if (!status.ok()) return status;
  return tree;
}

absl::StatusOr<GeneratorSpec> ReadGenerator(const v1::Generator& given) {
  if (!v1::GeneratorModel_IsValid(given.model())) return UnknownEnumError("model", given.model());
  return GeneratorSpec{.model = FromApi<GeneratorSpec::Model>(given.model()),
                       .width = If(given.has_width(), given.width()),
                       .max_width = If(given.has_max_width(), given.max_width()),
                       .depth = If(given.has_depth(), given.depth()),
                       .seed = If(given.has_seed(), given.seed()),
                       .value = If(given.has_value(), given.value()),
                       .first_best = If(given.has_first_best(), given.first_best()),
                       .range = If(given.has_range(), given.range()),
                       .leaf_cost_us = If(given.has_leaf_cost_us(), given.leaf_cost_us())};
}

template <class T>
absl::StatusOr<Source> AsSource(std::string_view field, absl::StatusOr<T> source) {
  if (!source.ok()) return Prefixed(field, source.status());
  return Source(*std::move(source));
}

}  // namespace

absl::StatusOr<std::chrono::nanoseconds> ReadTimeLimit(const google::protobuf::Duration& limit) {
  constexpr int64_t kCentury = int64_t{100} * 365 * 24 * 3600;
  if (limit.seconds() < 0 || limit.nanos() < 0 || limit.nanos() >= std::nano::den) {
    return absl::InvalidArgumentError(
        "options.time_limit: it is negative or malformed; leave it out for no limit");
  }
  return std::chrono::seconds(std::min(limit.seconds(), kCentury)) +
         std::chrono::nanoseconds(limit.nanos());
}

absl::StatusOr<SearchRequest> ReadOptions(const v1::SearchOptions& options) {
  if (!v1::SplitPolicy_IsValid(options.split_policy())) {
    return UnknownEnumError("options.split_policy", options.split_policy());
  }
  if (!v1::Priority_IsValid(options.priority())) {
    return UnknownEnumError("options.priority", options.priority());
  }
  SearchRequest request;
  request.algorithm = options.algorithm();
  request.trace = options.trace();
  request.selection = {.all = options.all_moves(),
                       .top = options.top_moves(),
                       .only = {options.only_moves().begin(), options.only_moves().end()},
                       .skill = AsInt(options.skill()),
                       .seed = options.seed()};
  SearchOptions& search = request.options;
  search.guess = If<Value>(options.has_guess(), options.guess());
  if (options.has_window()) search.window = {options.window().low(), options.window().high()};
  search.limits.depth = If(options.depth_limit() > 0, AsInt(options.depth_limit()));
  search.limits.nodes = If(options.node_limit() > 0, options.node_limit());
  request.mate_limit = If(options.mate_limit() > 0, AsInt(options.mate_limit()));
  request.perft_depth = If(options.perft_depth() > 0, AsInt(options.perft_depth()));
  search.threads = AsInt(options.threads());
  search.cold = options.cold();
  request.no_book = options.no_book();
  if (options.pv_limit() > 0) search.max_line = options.pv_limit();
  if (options.moves_pv_limit() > 0) request.selection.max_move_line = options.moves_pv_limit();
  search.split_policy = FromApi<SplitPolicy>(options.split_policy()).value_or(search.split_policy);
  search.parallel_probes = AsInt(options.parallel_probes());
  if (absl::Status status = Engine::Check(request); !status.ok()) return status;
  return request;
}

absl::StatusOr<PositionRequest> ReadPosition(std::string_view bytes) {
  v1::Position rest;
  std::optional<std::string_view> text;
  std::optional<std::string_view> tree;
  int sources = 0;
  const absl::Status status = SplitMessage(bytes, rest, [&](int number, std::string_view payload) {
    const bool is_text = number == v1::Position::kTextFieldNumber;
    if (!is_text && number != v1::Position::kTreeFieldNumber) return false;
    (is_text ? text : tree) = payload;
    ++sources;
    return true;
  });
  if (!status.ok()) return Prefixed("position", status);
  if (sources + (rest.has_generator() ? 1 : 0) > 1) {
    return absl::InvalidArgumentError("position: give only one of text, tree and generator");
  }
  absl::StatusOr<Source> source = Source(text.value_or(""));
  if (tree) source = AsSource("position.tree", ReadTree(*tree));
  if (rest.has_generator()) {
    source = AsSource("position.generator", ReadGenerator(rest.generator()));
  }
  if (!source.ok()) return source.status();
  if (rest.columns_from() > 1)
    return absl::InvalidArgumentError("position.columns_from: use 0 or 1");
  if (rest.empties() > 64) return absl::InvalidArgumentError("position.empties: use 0 to 64");
  Reading reading{.columns_from_zero = rest.has_columns_from() && rest.columns_from() == 0};
  if (rest.has_empties()) reading.empties = static_cast<int>(rest.empties());
  return PositionRequest{
      rest.game(), *std::move(source), {rest.moves().begin(), rest.moves().end()}, reading};
}

}  // namespace cutnode::service
