#pragma once

#include <deque>
#include <optional>

#include "client/text/line_reader.h"

namespace cutnode::client {

// Finds the positions in a file where a game may span lines. Each becomes one line, numbered like
// its first.
class GameFile {
 public:
  virtual ~GameFile() = default;

  // The next position in `reader`'s lines. Nothing at their end; without `wait`, also if more
  // input is needed.
  std::optional<Line> Next(LineReader& reader, bool wait);

 protected:
  void Found(Line position);

 private:
  virtual void Add(const Line& raw) = 0;
  // Gives the open game as it stands, if there is one.
  virtual void EndGame() = 0;
  // Whether a pause in the input should end the open game.
  virtual bool MayBeComplete() const { return false; }

  std::deque<Line> found_;
};

}  // namespace cutnode::client
