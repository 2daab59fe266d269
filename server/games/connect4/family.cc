#include "games/connect4/family.h"

#include <utility>

#include "games/connect4/notation.h"

namespace cutnode::connect4 {
namespace {

static_assert(Family<Connect4Family> && Expands<Connect4<SmallBoard>>);

template <class B>
absl::StatusOr<Connect4Family::Setups> Replay(Size size, const Transcript& transcript) {
  const Connect4<B> game(size);
  Setup<Connect4<B>> setup{.game = game, .state = game.Start()};
  if (absl::Status status = PlayMoves(transcript.moves, setup); !status.ok()) return status;
  setup.expected.value = transcript.score;
  return setup;
}

}  // namespace

absl::StatusOr<Connect4Family::Setups> Connect4Family::Open(std::string_view variant,
                                                            Source source) {
  const absl::StatusOr<Size> size = ParseSize(variant);
  if (!size.ok()) return size.status();
  const auto* text = std::get_if<std::string_view>(&source);
  if (text == nullptr) {
    return absl::InvalidArgumentError("Connect Four takes text, such as 4453, and no tree");
  }
  const absl::StatusOr<Transcript> transcript = SplitTranscript(*text, *size);
  if (!transcript.ok()) return transcript.status();
  return SmallBoard::Fits(*size) ? Replay<SmallBoard>(*size, *transcript)
                                 : Replay<LargeBoard>(*size, *transcript);
}

}  // namespace cutnode::connect4
