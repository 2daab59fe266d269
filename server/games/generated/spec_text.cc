#include "games/generated/spec_text.h"

#include <algorithm>
#include <cstdint>
#include <ranges>
#include <set>

#include "absl/strings/ascii.h"
#include "games/generated/refuse.h"
#include "games/quote.h"
#include "games/words.h"

namespace cutnode::generated {
namespace {

// Removes from `text` all up to and including the first `separator`, and returns what came before.
std::string_view TakeUntil(std::string_view& text, std::string_view separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), taken.size() + separator.size()));
  return taken;
}

// Forgives capitals, hyphens and the short names of the leaf cost.
std::string CanonicalKey(std::string_view typed) {
  std::string key = absl::AsciiStrToLower(std::string(typed));
  std::ranges::replace(key, '-', '_');
  return key == "cost" || key == "leaf_cost" ? "leaf_cost_us" : key;
}

template <class T>
bool Read(std::string_view text, std::optional<T>& field) {
  field = ParseNumber<T>(Trimmed(text));
  return field.has_value();
}

bool ReadModel(std::string_view text, SpecText& out) {
  const auto* name = std::ranges::find(kModelNames, absl::AsciiStrToLower(std::string(text)));
  if (name == kModelNames.end()) return false;
  out.spec.model = static_cast<Model>(name - kModelNames.begin());
  return true;
}

bool ReadWidth(std::string_view text, SpecText& out) {
  for (const std::string_view separator : {"..", "-"}) {
    if (text.find(separator) == std::string_view::npos) continue;
    const std::string_view fewest = TakeUntil(text, separator);
    return Read(fewest, out.spec.width) && Read(text, out.spec.max_width);
  }
  return Read(text, out.spec.width);
}

bool ReadCost(std::string_view text, SpecText& out) {
  const uint32_t unit = text.ends_with("ms") ? 1000 : 1;
  if (text.ends_with("ms") || text.ends_with("us")) text.remove_suffix(2);
  const std::optional<uint32_t> count = ParseNumber<uint32_t>(Trimmed(text));
  if (!count || *count > UINT32_MAX / unit) return false;
  out.spec.leaf_cost_us = *count * unit;
  return true;
}

bool ReadPath(std::string_view text, SpecText& out) {
  out.path = text;
  return !text.ends_with('.');
}

template <auto kField>
bool ReadField(std::string_view text, SpecText& out) {
  return Read(text, out.spec.*kField);
}

struct Setting {
  std::string_view key;
  bool (*read)(std::string_view text, SpecText& out);
  std::string_view wanted;
};

constexpr Setting kSettings[] = {
    {"model", ReadModel, "independent, incremental or prescribed"},
    {"width", ReadWidth, "a whole number from 1 to 1000000, or a range such as 2..5"},
    {"depth", ReadField<&GeneratorSpec::depth>, "a whole number from 0 to 1000"},
    {"seed", ReadField<&GeneratorSpec::seed>, "a whole number from 0 to 2^64 - 1"},
    {"value", ReadField<&GeneratorSpec::value>, "an integer that fits in 32 bits"},
    {"first_best", ReadField<&GeneratorSpec::first_best>, "a chance from 0 to 1, such as 0.9"},
    {"range", ReadField<&GeneratorSpec::range>, "a whole number below 2^31"},
    {"leaf_cost_us", ReadCost, "a whole number of microseconds from 0 to 10000"},
    {"path", ReadPath, "moves with dots between, such as 0.3.1"},
};

absl::Status ReadSetting(std::string_view item, std::set<std::string_view>& seen, SpecText& out) {
  if (item.find('=') == std::string_view::npos) {
    return Refuse("{} is not a setting; write key=value, as in width=8,depth=10", Quote(item));
  }
  const std::string_view key = Trimmed(TakeUntil(item, "="));
  const std::string_view value = Trimmed(item);
  const Setting* setting = std::ranges::find(kSettings, CanonicalKey(key), &Setting::key);
  if (setting == std::end(kSettings)) {
    return Refuse("unknown key {}; the keys are {}", Quote(key),
                  fmt::join(kSettings | std::views::transform(&Setting::key), ", "));
  }
  if (!seen.insert(setting->key).second) return Refuse("{}: given twice; keep one", setting->key);
  if (value.find('=') != std::string_view::npos) {
    return Refuse("{}: cannot read {}; put commas between settings", setting->key, Quote(value));
  }
  if (!setting->read(value, out)) {
    return Refuse("{}: cannot read {}; give {}", setting->key, Quote(value), setting->wanted);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<SpecText> ReadSpec(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  SpecText out;
  std::set<std::string_view> seen;
  while (!text.empty()) {
    const std::string_view item = Trimmed(TakeUntil(text, ","));
    if (item.empty()) continue;
    if (absl::Status status = ReadSetting(item, seen, out); !status.ok()) return status;
  }
  return out;
}

std::vector<std::string_view> PathMoves(std::string_view path) {
  std::vector<std::string_view> moves;
  for (const auto move : path | std::views::split('.') | std::views::take(kMaxDepth + 1)) {
    moves.emplace_back(move.begin(), move.end());
  }
  return moves;
}

absl::StatusOr<Move> ParseIndex(std::string_view text, size_t width) {
  const std::optional<Move> move = ParseNumber<Move>(text);
  if (move && *move < width) return *move;
  return Refuse("{} is not a move here; give a child's index from 0 to {}", Quote(text), width - 1);
}

std::string WriteSpec(const Parameters& p, std::span<const Move> path) {
  std::string text = fmt::format("model={},width={}", ModelName(p.model), p.min_width);
  if (p.max_width > p.min_width) text += fmt::format("..{}", p.max_width);
  text += fmt::format(",depth={},seed={}", p.depth, p.seed);
  if (p.model == Model::kPrescribed) {
    text += fmt::format(",value={},first_best={}", p.value, p.first_best);
  }
  text += fmt::format(",range={}", p.range);
  if (p.leaf_cost_us > 0) text += fmt::format(",leaf_cost_us={}", p.leaf_cost_us);
  if (!path.empty()) text += fmt::format(",path={}", fmt::join(path, "."));
  return text;
}

}  // namespace cutnode::generated
