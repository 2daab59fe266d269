#include <sys/mman.h>
#include <unistd.h>

#include <string>
#include <utility>

#include "client/formats/position_file.h"
#include "common/utf8.h"
#include "fuzz.h"

namespace cutnode {
namespace {

void ReadPositions(client::PositionFile file) {
  int64_t last = 1;
  for (std::vector<client::Line> chunk; !(chunk = file.NextChunk()).empty();) {
    for (const auto& [number, text] : chunk) {
      Require(std::exchange(last, number) <= number, "positions come in the order of their lines");
      Require(!text.ok() || IsUtf8(*text), "a position is UTF-8");
    }
  }
}

}  // namespace

// Reads the input as a file of each game that has formats of its own.
void Fuzz(std::string_view input) {
  const int descriptor = memfd_create("games", 0);
  Require(write(descriptor, input.data(), input.size()) == std::ssize(input), "the file is made");
  for (const char* game : {"chess", "connect4", "othello"}) {
    ReadPositions(*client::PositionFile::Open(game, "/dev/fd/" + std::to_string(descriptor), {}));
  }
  close(descriptor);
}

}  // namespace cutnode
