#include "games/connect4/family.h"

#include <utility>

#include "games/connect4/notation/notation.h"
#include "games/connect4/notation/record.h"

namespace cutnode::connect4 {
namespace {

static_assert(Family<Connect4Family> && Expands<Connect4<SmallBoard>>);

template <class B>
absl::StatusOr<Connect4Family::Setups> Replay(Size size, Record record, int first_column) {
  const Connect4<B> game(size);
  Setup<Connect4<B>> setup{.game = game,
                           .state = record.board ? game.StateOf(*record.board) : game.Start()};
  setup.game.set_first_column(record.first_column);
  if (absl::Status status = PlayMoves(record.moves, setup); !status.ok()) return status;
  setup.game.set_first_column(first_column);
  setup.expected = std::move(record.expected);
  setup.warnings = std::move(record.warnings);
  return setup;
}

}  // namespace

absl::StatusOr<Connect4Family::Setups> Connect4Family::Open(std::string_view variant, Source source,
                                                            const Reading& reading) {
  const absl::StatusOr<Size> size = ParseSize(variant);
  if (!size.ok()) return size.status();
  const auto* text = std::get_if<std::string_view>(&source);
  if (text == nullptr) {
    return absl::InvalidArgumentError("Connect Four takes text, such as 4453, and no tree");
  }
  const int first_column = reading.columns_from_zero ? 0 : 1;
  absl::StatusOr<Record> record = ReadRecord(*text, *size, first_column);
  if (!record.ok()) return record.status();
  return OnItsBoard(*size, [&]<class B>(Size fitted) {
    return Replay<B>(fitted, *std::move(record), first_column);
  });
}

}  // namespace cutnode::connect4
