#include "games/chess/endgame/elementary.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "games/chess/rules/moves.h"

namespace cutnode::chess {
namespace {

// The squares of the stronger side, which plays as White: its king, then one or two pieces. One
// bitboard holds an answer for every square of the bare king.
using Men = std::array<Square, 3>;

constexpr int kLongestMate = 33;  // In moves, with bishop and knight.
constexpr uint8_t kNeverMated = 255;
constexpr Square kMirrorFiles = 7;
constexpr Square kMirrorRanks = 56;

Bitboard Mirrored(Bitboard set, Square mirror) {
  if ((mirror & kMirrorRanks) != 0) set = __builtin_bswap64(set);
  if ((mirror & kMirrorFiles) == 0) return set;
  set = (set >> 1 & 0x5555555555555555) | (set & 0x5555555555555555) << 1;
  set = (set >> 2 & 0x3333333333333333) | (set & 0x3333333333333333) << 2;
  return (set >> 4 & 0x0f0f0f0f0f0f0f0f) | (set & 0x0f0f0f0f0f0f0f0f) << 4;
}

// The squares from which a king can step into `set`.
Bitboard Beside(Bitboard set) {
  const Bitboard row = set | Sideways(set);
  return Sideways(set) | row << 8 | row >> 8;
}

class Ending {
 public:
  // With a pawn, `promotions` are the endings that it may win in.
  Ending(Piece first, Piece second, const std::vector<const Ending*>& promotions = {})
      : pieces_{kKing, first, second},
        men_(second == kNoPiece ? 2 : 3),
        entries_(size_t{first == kPawn ? 32U : 16U} << 6 * (men_ - 1)),
        moves_to_mate_(64 * entries_.size(), kNeverMated) {
    std::vector<uint32_t> changed;
    for (uint32_t index = 0; index < entries_.size(); ++index) {
      if (SetUp(index)) changed.push_back(index);
    }
    std::vector<std::pair<uint32_t, Bitboard>> lost;
    for (int moves = 0; moves <= kLongestMate; ++moves) {
      lost.clear();
      for (const uint32_t index : changed) {
        if (const Bitboard kings = MarkLosses(index, moves)) lost.emplace_back(index, kings);
      }
      changed.clear();
      for (const auto& [index, kings] : lost) TakeBackMoves(ArmyAt(index), kings, changed);
      for (const Ending* promoted : promotions) TakeBackPromotions(*promoted, moves, changed);
    }
    if (first != kPawn) entries_ = std::vector<Entry>();
  }

  // With the bare king to move. 0 if it is mated.
  uint8_t MovesToMate(const Men& army, Square bare_king) const {
    return moves_to_mate_[64 * size_t{IndexOf(army)} + (bare_king ^ MirrorOf(army))];
  }
  // With the army to move. Only the pawn's ending keeps the entries for this.
  bool Wins(const Men& army, Square bare_king) const {
    return (entries_[IndexOf(army)].won & Bit(bare_king ^ MirrorOf(army))) != 0;
  }

 private:
  // Sets of the bare king's squares.
  struct Entry {
    Bitboard guarded = 0;  // By the army, as if the bare king were not there.
    Bitboard open = 0;     // Where it may stand with the army to move.
    Bitboard won = 0;      // With the army to move.
    Bitboard holding = 0;  // With the bare king to move: legal, and not yet known to be lost.
    bool changed = false;
  };

  // Takes the king to the files a to d, and without a pawn to the ranks 1 to 4 too.
  Square MirrorOf(const Men& army) const {
    return (FileOf(army[0]) > 3 ? kMirrorFiles : 0) |
           (RankOf(army[0]) > 3 && pieces_[1] != kPawn ? kMirrorRanks : 0);
  }
  uint32_t IndexOf(const Men& army) const {
    const Square mirror = MirrorOf(army);
    int index = 4 * RankOf(army[0] ^ mirror) + FileOf(army[0] ^ mirror);
    for (int man = 1; man < men_; ++man) index = 64 * index + (army[man] ^ mirror);
    return index;
  }
  Men ArmyAt(uint32_t index) const {
    Men army{};
    for (int man = men_ - 1; man > 0; --man, index /= 64)
      army[man] = static_cast<Square>(index % 64);
    army[0] = SquareAt(static_cast<int>(index % 4), static_cast<int>(index / 4));
    return army;
  }
  Bitboard Occupied(const Men& army) const {
    return Bit(army[0]) | Bit(army[1]) | Bit(army[men_ - 1]);
  }

  // Returns whether the army can stand so.
  bool SetUp(uint32_t index) {
    const Men army = ArmyAt(index);
    const Bitboard occupied = Occupied(army);
    if (Count(occupied) < men_ || (pieces_[1] == kPawn && (Bit(army[1]) & kBackRanks) != 0))
      return false;
    Entry& entry = entries_[index];
    for (int man = 0; man < men_; ++man) {
      entry.guarded |= Attacks(kWhite, pieces_[man], army[man], occupied);
    }
    entry.open = ~(occupied | entry.guarded);
    const Bitboard stalemated = ~entry.guarded & ~Beside(~entry.guarded);
    entry.holding = ~(occupied | KingAttacks(army[0]) | stalemated);
    return true;
  }

  // The bare king is lost where all its steps are. Taking a piece always draws.
  Bitboard MarkLosses(uint32_t index, int moves) {
    Entry& entry = entries_[index];
    const Bitboard lost = entry.holding & ~Beside(~(entry.guarded | entry.won));
    entry.holding ^= lost;
    entry.changed = false;
    for (const Square king : Squares{lost}) {
      moves_to_mate_[64 * size_t{index} + king] = static_cast<uint8_t>(moves);
    }
    return lost;
  }

  // No piece can have jumped the bare king, since it would have been giving check.
  void MarkWins(const Men& army, Bitboard kings, std::vector<uint32_t>& changed) {
    const uint32_t index = IndexOf(army);
    Entry& entry = entries_[index];
    const Bitboard won = Mirrored(kings, MirrorOf(army)) & entry.open & ~entry.won;
    entry.won |= won;
    if (won != 0 && !std::exchange(entry.changed, true)) changed.push_back(index);
  }

  void TakeBackMoves(const Men& army, Bitboard kings, std::vector<uint32_t>& changed) {
    const Bitboard occupied = Occupied(army);
    for (int man = 0; man < men_; ++man) {
      Men before = army;
      if (pieces_[man] != kPawn) {
        for (const Square from :
             Squares{Attacks(kWhite, pieces_[man], army[man], occupied) & ~occupied}) {
          before[man] = from;
          MarkWins(before, kings, changed);
        }
        continue;
      }
      const Square passed = before[man] -= 8;
      MarkWins(before, kings, changed);
      before[man] -= 8;
      if (RankOf(army[man]) == 3 && passed != army[0])
        MarkWins(before, kings & ~Bit(passed), changed);
    }
  }

  void TakeBackPromotions(const Ending& promoted, int moves, std::vector<uint32_t>& changed) {
    for (const Square king : Squares{FileMask(0) | FileMask(1) | FileMask(2) | FileMask(3)}) {
      for (const Square to : Squares{RankMask(7)}) {
        Bitboard kings = 0;
        for (Square bare_king = 0; bare_king < 64; ++bare_king) {
          if (promoted.MovesToMate({king, to}, bare_king) == moves) kings |= Bit(bare_king);
        }
        MarkWins({king, to - 8}, kings, changed);
      }
    }
  }

  const std::array<Piece, 3> pieces_;
  const int men_;
  std::vector<Entry> entries_;
  std::vector<uint8_t> moves_to_mate_;
};

template <Piece kFirst, Piece kSecond = kNoPiece>
const Ending& Solved() {
  static const Ending ending = [] {
    if constexpr (kFirst == kPawn) {
      return Ending(kPawn, kNoPiece, {&Solved<kQueen>(), &Solved<kRook>()});
    } else {
      return Ending(kFirst, kSecond);
    }
  }();
  return ending;
}

// A board as the tables see it.
struct Placed {
  explicit Placed(const Board& board) : strong(Several(board.colors[kWhite]) ? kWhite : kBlack) {
    const Square mirror = strong == kWhite ? 0 : kMirrorRanks;
    const Bitboard pieces = board.colors[strong] & ~board.pieces[kKing];
    const Square first = First(Several(pieces) ? board.pieces[kBishop] : pieces);
    const Square second = Several(pieces) ? First(pieces ^ Bit(first)) : first;
    army = {board.King(strong) ^ mirror, first ^ mirror, second ^ mirror};
    bare_king = board.King(Other(strong)) ^ mirror;
    const Piece piece = board.at[second];
    ending = piece == kPawn     ? &Solved<kPawn>()
             : piece == kRook   ? &Solved<kRook>()
             : piece == kQueen  ? &Solved<kQueen>()
             : piece == kBishop ? &Solved<kBishop, kBishop>()
                                : &Solved<kBishop, kKnight>();
  }

  Color strong;
  Men army;
  Square bare_king;
  const Ending* ending;
};

}  // namespace

bool IsElementary(const Board& board) {
  if ((Several(board.colors[kWhite]) && Several(board.colors[kBlack])) || board.castling != 0)
    return false;
  const Bitboard pieces = board.occupied() & ~board.pieces[kKing];
  const Bitboard minors = board.pieces[kBishop] | board.pieces[kKnight];
  if (Count(pieces) == 1) return minors == 0;
  return Count(pieces) == 2 && pieces == minors && board.pieces[kBishop] != 0;
}

std::optional<int> PliesToMate(const Board& board) {
  const Placed placed(board);
  if (board.mover != placed.strong) {
    const uint8_t moves = placed.ending->MovesToMate(placed.army, placed.bare_king);
    return moves == kNeverMated ? std::nullopt : std::optional(2 * moves);
  }
  std::optional<int> least;
  for (const Move move : MovesOn(board)) {
    Board after = board;
    after.Play(move);
    const std::optional<int> plies = IsElementary(after) ? PliesToMate(after) : std::nullopt;
    if (plies && (!least || *plies + 1 < *least)) least = *plies + 1;
  }
  return least;
}

bool PawnWins(const Board& board) {
  const Placed placed(board);
  return board.mover == placed.strong
             ? placed.ending->Wins(placed.army, placed.bare_king)
             : placed.ending->MovesToMate(placed.army, placed.bare_king) != kNeverMated;
}

}  // namespace cutnode::chess
