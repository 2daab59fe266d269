// Foretells how large the proof of a move will be.
//
// A proof answers every reply, with one move each. So its size is a sum over the replies of the
// least over the answers, which a few plies of that shape estimate better than a minimax value of
// the same depth does. Efforts have no unit, and are compared only at one depth.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>

#include "games/othello/endgame/quick_order.h"
#include "games/othello/eval/evaluation.h"

namespace cutnode::othello {

using Effort = int64_t;

inline constexpr Effort kEndlessEffort = std::numeric_limits<Effort>::max();
inline constexpr int kLeastLead = -24 * kDisc;
inline constexpr int kMostLead = 64 * kDisc;

// By the estimate's lead over gamma. With each disc of lead, the proof shrinks by 2.5%, and the
// risk that there is none by 22%.
inline constexpr auto kEffortByLead = [] {
  std::array<int32_t, kMostLead - kLeastLead + 1> efforts{};
  double size = 3'732;
  double risk = 1'115'000;  // At no lead, it is 1.35 times the size.
  for (int32_t& effort : efforts) {
    effort = static_cast<int32_t>(size + risk);
    size *= 0.99688;
    risk *= 0.96923;
  }
  return efforts;
}();

// `width` is the other side's freedom, in eighths of a reply. It tends to last, so it counts more
// than once.
constexpr Effort EffortAt(int lead, int width) {
  return Effort{kEffortByLead[std::clamp(lead, kLeastLead, kMostLead) - kLeastLead]} *
         (1 + width + width * width / 32);
}

// What the side that must prove is aiming at.
struct Aim {
  const Weights* weights;
  int bar;  // The estimate at which it is as likely to fail as not.
};

// The effort after a move, at a glance. `codes` are those of the board before it.
template <class P>
Effort Glance(Aim aim, const Codes& codes, const Ply& ply) {
  const Codes after = CodesAfter(codes, ply.square, ply.flips);
  const int lead = -Evaluate<P>(*aim.weights, ply.board, after, ply.replies) - aim.bar;
  return EffortAt(lead, 8 * Count(ply.replies) + 4 * Count(ply.replies & kCorners) +
                            Count(Beside(ply.board.theirs) & ply.board.empty()));
}

struct Answer {
  Ply ply;
  Effort effort;
};

// The likeliest of the replies to `reply`, which are not none. `codes` are those of its board.
// Only those that leave nearly the least freedom are evaluated.
template <class P>
Answer BestAnswer(Aim aim, const Codes& codes, const Ply& reply) {
  const auto freedom = [](const Ply& ply) {
    return Count(ply.replies) + 2 * Count(ply.replies & kCorners);
  };
  std::array<Ply, kSquares> plies;
  Ply* end = plies.data();
  int least = kSquares;
  for (Bits squares = reply.replies; squares != 0; squares &= squares - 1, ++end) {
    *end = Take<P>(reply.board, FirstOf(squares));
    least = std::min(least, freedom(*end));
  }
  const Ply* best = plies.data();
  Effort best_effort = kEndlessEffort;
  for (const Ply* ply = plies.data(); ply != end; ++ply) {
    if (freedom(*ply) > least + 1) continue;
    const Effort effort = Glance<P>(aim, codes, *ply);
    best = effort < best_effort ? ply : best;
    best_effort = std::min(effort, best_effort);
  }
  return {*best, best_effort};
}

// The effort after a move, by `rounds` of replies and answers; once it passes `enough`, any such.
// `before` are the codes of the board before the move.
template <class P>
Effort EffortOf(Aim aim, const Codes* before, const Ply* ply, int rounds, Effort enough) {
  const Codes codes = CodesAfter(*before, ply->square, ply->flips);
  Effort sum = ply->replies == 0 ? Glance<P>(aim, *before, *ply) << 2 * rounds : 0;
  for (Bits squares = ply->replies; squares != 0 && sum <= enough; squares &= squares - 1) {
    const Ply reply = Take<P>(ply->board, FirstOf(squares));
    const Codes after = CodesAfter(codes, reply.square, reply.flips);
    if (reply.replies == 0) {
      const int lead = Evaluate<P>(*aim.weights, reply.board, after, 0) - aim.bar;
      sum += EffortAt(lead, 8 * Count(P::Moves(reply.board.Passed()))) << 2 * (rounds - 1);
      continue;
    }
    const Answer answer = BestAnswer<P>(aim, after, reply);
    sum += rounds == 1
               ? answer.effort
               : P::template Run<EffortOf<P>>(aim, &after, &answer.ply, rounds - 1, enough - sum);
  }
  return sum;
}

}  // namespace cutnode::othello
