#include "proof/referees.h"

#include "games/connect4/referee.h"
#include "games/generated/referee.h"
#include "games/quote.h"
#include "games/tree/referee.h"

namespace cutnode::proof {

OpenedReferee OpenReferee(std::string_view game, std::string_view position) {
  const size_t colon = game.find(':');
  const std::string_view variant = colon == std::string_view::npos ? "" : game.substr(colon + 1);
  if (game.substr(0, colon) == "connect4") return connect4::OpenReferee(variant, position);
  if (game == "tree") return tree::OpenReferee(position);
  if (game == "generated") return generated::OpenReferee(position);
  return absl::InvalidArgumentError("this program has no rules for the game " + Quote(game));
}

}  // namespace cutnode::proof
