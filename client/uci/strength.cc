#include "client/uci/strength.h"

#include <algorithm>
#include <random>

namespace cutnode::client::uci {

int64_t SkillAt(int64_t elo, uint64_t lot) {
  const Rating* above = std::ranges::upper_bound(kRatings, elo, {}, &Rating::elo);
  if (above == kRatings.begin()) return above->skill;
  const Rating& below = above[-1];
  if (above == kRatings.end()) return below.skill;
  const auto draw = static_cast<int64_t>(std::mt19937_64(lot)() % (above->elo - below.elo));
  return below.elo + draw < elo ? above->skill : below.skill;
}

}  // namespace cutnode::client::uci
