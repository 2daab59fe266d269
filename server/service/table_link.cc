#include "service/table_link.h"

#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <span>
#include <vector>

#include "search/table/journal.h"

namespace cutnode::service {
namespace {

static_assert(sizeof(KeyedEntry) == 32);
constexpr uint32_t kMostEntries = 1 << 20;

// Calls `step`, which is recv or send, until all of `bytes` are done.
template <class Byte>
bool Transfer(auto step, int socket, std::span<Byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t done = step(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (done > 0) {
      bytes = bytes.subspan(done);
    } else if (done == 0 || errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool Receive(int socket, auto& items) {
  return Transfer<std::byte>(recv, socket, std::as_writable_bytes(std::span(items)));
}
bool Send(int socket, const auto& items) {
  return Transfer<const std::byte>(send, socket, std::as_bytes(std::span(items)));
}

bool Trade(int socket, Table& table, Journal& journal) {
  std::array<uint32_t, 2> head{};
  if (!Receive(socket, head)) return false;
  const auto [wanted, given] = head;
  if (given > kMostEntries) return false;
  std::vector<KeyedEntry> entries(given);
  if (!Receive(socket, entries) || !table.Import(entries)) return false;
  entries = journal.Take(wanted);
  return Send(socket, std::array{static_cast<uint32_t>(entries.size())}) && Send(socket, entries);
}

}  // namespace

TableLink::TableLink(int socket, Table& table)
    : socket_(socket), thread_([socket, &table, &journal = table.StartJournal()] {
        while (Trade(socket, table, journal)) continue;
        shutdown(socket, SHUT_RDWR);
      }) {}

TableLink::~TableLink() { shutdown(socket_, SHUT_RDWR); }

}  // namespace cutnode::service
