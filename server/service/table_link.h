// Trades table entries with the program that started the server, which relays them to other servers
// on the same game. That program is trusted: a false entry makes answers false.
//
// Over a stream socket, it sends two 32-bit counts, of the entries that it wants at most and of
// those that follow. The answer is one count, and the costliest entries since the last answer.
// Counts and entries are as they lie in memory, so only servers of one build can trade.
#pragma once

#include <thread>

namespace cutnode {
class Table;
}

namespace cutnode::service {

class TableLink {
 public:
  // Comes before the table's first search. It stops at the end of the stream, or at nonsense.
  TableLink(int socket, Table& table);
  ~TableLink();

  TableLink(const TableLink&) = delete;
  TableLink& operator=(const TableLink&) = delete;

 private:
  const int socket_;
  std::jthread thread_;
};

}  // namespace cutnode::service
