#include "games/plugin/audit/answers.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "games/plugin/text.h"

namespace cutnode::plugin {
namespace {

constexpr std::string_view kOverrun = "writes beyond state_size";

[[gnu::noinline, gnu::no_sanitize_address]] void LitterStack(char litter) {
  char stack[2048];
  __builtin_memset(stack, litter, sizeof stack);
  asm volatile("" : : "r"(stack) : "memory");
}

// A state's bytes, with litter after them.
class Fenced {
 public:
  Fenced(std::string_view state, char litter) : size_(state.size()), litter_(litter) {
    bytes_.fill(litter);
    state.copy(bytes_.data(), size_);
  }

  void* data() { return bytes_.data(); }
  std::string_view state() const { return {bytes_.data(), size_}; }
  bool intact() const {
    return std::count(bytes_.begin() + size_, bytes_.end(), litter_) + size_ == bytes_.size();
  }

 private:
  alignas(std::max_align_t) std::array<char, CUTNODE_MAX_STATE_SIZE + 64> bytes_;
  size_t size_;
  char litter_;
};

class Interview {
 public:
  Interview(std::string_view state, char litter) : state_(state), litter_(litter) {}

  // `call` gets a state to read, and returns the answer.
  void Read(std::string_view function, auto call) {
    Fenced copy(state_, litter_);
    LitterStack(litter_);
    answers_.said[function] += fmt::format("{}\n", call(copy.data()));
    if (copy.state() != state_) answers_.trespasses[function] = "changes a state that is const";
  }

  // `call` gets bytes to write, which start as `before`.
  void Write(std::string_view function, std::string_view before, auto call) {
    Fenced target(before, litter_);
    LitterStack(litter_);
    call(target.data());
    answers_.said[function] += target.state();
    if (!target.intact()) answers_.trespasses[function] = kOverrun;
  }

  Answers answers() && { return std::move(answers_); }

 private:
  std::string_view state_;
  char litter_;
  Answers answers_;
};

}  // namespace

Answers AskAbout(const NamedRules& named, const Rules::State& state, char litter) {
  const cutnode_game& game = named.variant().game();
  const void* const rules = named.variant().rules();
  const std::string zeros(named.variant().state_size(), '\0');
  Interview ask(named.Pack(state), litter);

  ask.Write("start", zeros, [&](void* bytes) { game.start(rules, bytes); });
  ask.Read("player", [&](const void* bytes) { return game.player(rules, bytes); });
  ask.Read("outcome", [&](const void* bytes) {
    int32_t value = 0;
    return game.outcome(rules, bytes, &value) != 0 ? std::to_string(value) : "";
  });
  if (state.outcome) return std::move(ask).answers();

  ask.Read("moves", [&](const void* bytes) {
    MoveBuffer moves;
    const size_t count = std::min(game.moves(rules, bytes, moves.data()), moves.size());
    return fmt::to_string(fmt::join(moves.begin(), moves.begin() + count, " "));
  });
  for (const Move move : named.LegalMoves(state)) {
    if (move == kVoidMove) continue;
    ask.Write("play", named.Pack(state), [&](void* bytes) { game.play(rules, bytes, move); });
    ask.Read("move_name", [&](const void* bytes) {
      return Written(kMaxNameBytes, [&](char* text, size_t size) {
        game.move_name(rules, bytes, move, text, size);
      });
    });
    if (game.priority == nullptr) continue;
    ask.Read("priority", [&](const void* bytes) { return game.priority(rules, bytes, move); });
  }
  if (game.key != nullptr) {
    ask.Read("key", [&](const void* bytes) {
      ask.Write("key", zeros, [&](void* key) { game.key(rules, bytes, key); });
      return "";
    });
  }
  if (game.bounds != nullptr) {
    ask.Read("bounds", [&](const void* bytes) {
      auto upper = static_cast<int32_t>(named.variant().max_value());
      int32_t lower = -upper;
      game.bounds(rules, bytes, &lower, &upper);
      return fmt::format("{} {}", lower, upper);
    });
  }
  if (game.evaluate != nullptr) {
    ask.Read("evaluate", [&](const void* bytes) { return game.evaluate(rules, bytes); });
  }
  return std::move(ask).answers();
}

}  // namespace cutnode::plugin
