// Checks a book against the rules, and against fresh solves.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "client/book/graph.h"
#include "common/book/book_file.h"

namespace cutnode::client {

struct BookAudit {
  static constexpr size_t kMaxListedFlaws = 10;

  size_t parents = 0;   // Entries that were held against their children.
  size_t sampled = 0;   // Entries that were solved afresh,
  size_t unsolved = 0;  // and those of them that met a limit first.
  size_t flaw_count = 0;
  std::vector<std::string> flaws;  // The first few.
};

// Solves `sample` of the entries that do not follow from their children, as `seed` draws them.
absl::StatusOr<BookAudit> CheckBook(const BookWorkshop& workshop, const book::File& file,
                                    size_t sample, uint64_t seed, v1::SearchOptions options);

}  // namespace cutnode::client
