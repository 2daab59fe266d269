#include "games/chess/endgame/syzygy.h"

#include <tbprobe.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <string_view>
#include <system_error>

#include "games/words.h"

namespace cutnode::chess {
namespace {

// Fathom opens each file at its first probe, and Debian builds it without the lock for that.
std::mutex fathom_mutex;

// Fathom would pass over a broken file, with a line on standard output.
absl::Status CheckTableFile(const std::filesystem::path& path) {
  const std::string_view magic =
      path.extension() == ".rtbw" ? "\x71\xe8\x23\x5d" : "\xd7\x66\x0c\xa5";
  std::ifstream file(path, std::ios::binary);
  if (!file) return Invalid("{} cannot be read", path.string());
  std::string start(magic.size(), 0);
  file.read(start.data(), std::ssize(start));
  std::error_code error;
  if (start == magic && std::filesystem::file_size(path, error) % 64 == 16) return absl::OkStatus();
  return Invalid("{} is damaged or incomplete; fetch it again", path.string());
}

absl::Status CheckTableFolder(std::string_view folder) {
  std::error_code error;
  for (std::filesystem::directory_iterator file(folder, error), end; !error && file != end;
       file.increment(error)) {
    const std::filesystem::path extension = file->path().extension();
    if (extension != ".rtbw" && extension != ".rtbz") continue;
    if (absl::Status status = CheckTableFile(file->path()); !status.ok()) return status;
  }
  return error ? Invalid("{}: {}", folder, error.message()) : absl::OkStatus();
}

bool MayBeInFiles(const Board& board) {
  return Count(board.occupied()) <= static_cast<int>(TB_LARGEST) && board.castling == 0;
}

// Calls one of Fathom's probes.
template <class Probe, class... More>
unsigned AskFathom(Probe probe, const Board& board, int clock, More... more) {
  const auto& pieces = board.pieces;
  const std::lock_guard lock(fathom_mutex);
  return probe(board.colors[kWhite], board.colors[kBlack], pieces[kKing], pieces[kQueen],
               pieces[kRook], pieces[kBishop], pieces[kKnight], pieces[kPawn], clock, 0,
               board.en_passant == 0 ? 0 : First(board.en_passant), board.mover == kWhite, more...);
}

}  // namespace

absl::Status LoadSyzygy(const std::string& folders) {
  for (const std::string_view folder : SplitWords(folders, ":")) {
    if (absl::Status status = CheckTableFolder(folder); !status.ok()) return status;
  }
  if (tb_init(folders.c_str()) && TB_LARGEST > 0) return absl::OkStatus();
  return Invalid("{} holds no tablebase; name a folder with files such as KQvK.rtbw", folders);
}

std::optional<int> ProbeWdl(const Board& board) {
  if (!MayBeInFiles(board)) return std::nullopt;
  const unsigned wdl = AskFathom(tb_probe_wdl, board, 0);
  if (wdl == TB_RESULT_FAILED) return std::nullopt;
  return static_cast<int>(wdl == TB_WIN) - static_cast<int>(wdl == TB_LOSS);
}

std::vector<SyzygyMove> ProbeDtz(const Position& position) {
  std::array<unsigned, TB_MAX_MOVES> results;
  if (!MayBeInFiles(position.board) || AskFathom(tb_probe_root, position.board, position.clock,
                                                 results.data()) == TB_RESULT_FAILED) {
    return {};
  }
  constexpr Piece kPromotions[] = {kNoPiece, kQueen, kRook, kBishop, kKnight};
  std::vector<SyzygyMove> moves;
  for (const unsigned result : results) {
    if (result == TB_RESULT_FAILED) break;
    moves.push_back(
        {MakeMove(static_cast<Square>(TB_GET_FROM(result)), static_cast<Square>(TB_GET_TO(result)),
                  kPromotions[TB_GET_PROMOTES(result)]),
         static_cast<int>(TB_GET_WDL(result)) - TB_DRAW, static_cast<int>(TB_GET_DTZ(result))});
  }
  return moves;
}

}  // namespace cutnode::chess
