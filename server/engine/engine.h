// Every game and algorithm behind plain C++ requests.
//
// Thread-safe. A search runs on its caller's thread, which needs a stack of the usual 8 MiB, and
// is helped by the engine's pool. Bad input is an InvalidArgument status that names the field,
// the place and the mend.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "book/library.h"
#include "classic/trace/trace.h"
#include "classic/tree_memory.h"
#include "common/mutex.h"
#include "engine/analysis/terms.h"
#include "games/diagram.h"
#include "games/family.h"
#include "games/source.h"
#include "games/unclaimed.h"
#include "proof/builder.h"
#include "search/options.h"
#include "search/result.h"

namespace cutnode {

struct Experience;
class Pool;
class Position;
struct Job;
class Table;

struct PositionRequest {
  std::string game;  // May be empty if the source is a tree or a generator.
  Source source;
  std::vector<std::string> moves;
  Reading reading;
};

struct SearchRequest {
  PositionRequest position;
  std::string algorithm;  // Empty for the default.
  SearchOptions options;
  bool trace = false;                  // Then the search is cold and runs on one thread.
  std::optional<proof::Budget> proof;  // Asks for one. It is built within the search's limits.
  Selection selection;
  std::optional<int> mate_limit;  // Asks only for the shortest mate within so many moves.
  bool no_book = false;
  std::optional<int> perft_depth;  // Asks only for the counts of sequences of so many moves.
};

struct MoveScore {
  Findings<std::string> findings;  // Its line starts with the move. It has no costs.
  Outcome outcome;
  int mate = 0;                  // As in a SearchResult.
  std::vector<std::string> san;  // Likewise.
};

struct PerftCount {
  std::string move;
  uint64_t count = 0;
};

// Values are in reported terms (see GameInfo::has_winner) and fit in 32 bits.
struct SearchResult {
  std::string position;
  Findings<std::string> findings;
  Expected expected;
  Warnings warnings;
  std::optional<Trace> trace;
  std::optional<absl::StatusOr<proof::Built>> proof;  // If asked for: it, or why there is none.
  Outcome outcome;
  std::vector<MoveScore> moves;         // Those that the selection lists, best first.
  std::vector<std::string> only_moves;  // The selection's, in canonical notation.
  int skill = 0;                        // If it was below full strength.
  int mate = 0;                         // As MovesToMate gives it, if the value is a mate.
  Side player = Side::kMax;             // Who is to move.
  // The rest is for chess: the line, the only moves and the expected best moves in SAN.
  std::vector<std::string> san;
  std::vector<std::string> only_moves_san;
  std::vector<std::string> expected_san;
  int move_number = 0;
  std::vector<PerftCount> perft;
};

// Names and values.
using PgnTags = std::vector<std::pair<std::string, std::string>>;

// The fields mean what they do in the API's ReviewResponse.
struct MoveReview {
  size_t number = 0;
  Side player = Side::kMax;
  std::string side;
  MoveScore played;
  double loss = 0;
  bool proven = false;
  Mark mark = Mark::kNone;
  SearchResult result;
  std::optional<double> accuracy;
  PgnTags tags;
};

inline constexpr size_t kMaxListedMoves = 10'000;

// The fields mean what they do in the API's message of this name.
struct BookKeys {
  struct Successor {
    std::string move;
    std::string key;
    bool same_side = false;
    std::optional<Value> outcome;
  };

  std::string key;
  bool results_for_max = false;
  std::vector<Successor> successors;
};

struct Description {
  std::string game;
  std::string position;
  std::string board;
  Side player = Side::kMax;
  std::string side_to_move;
  std::string opponent;
  std::vector<std::string> legal_moves;  // At most kMaxListedMoves.
  size_t legal_move_count = 0;
  std::optional<BoardView> view;  // Of a game that has a diagram.
  Warnings warnings;
  std::optional<Value> outcome;
  int uniform_depth = 0;  // Of a tree with one width, one depth and sides that take turns.
  std::optional<Unclaimed> unclaimed;
  std::optional<BookKeys> book_keys;  // If asked for.
  int move_number = 0;
};

// Called after each probe and depth, one call at a time, on a thread that is searching.
using ProgressCallback = std::function<void(SearchResult)>;

class Engine {
 public:
  static constexpr int kMaxThreads = 256;
  static constexpr int kMaxParallelProbes = 64;
  static constexpr int kMaxDepth = 1000;
  static constexpr int kMaxPerftDepth = 15;
  static constexpr size_t kMinTableBytes = 1024;

  // Maps the whole table and touches every page of it, so that no search pays for that.
  // `tree_bytes` is the budget of the algorithms that hold a tree, and is taken only as needed.
  static absl::StatusOr<std::unique_ptr<Engine>> Create(
      int threads, size_t table_bytes, size_t tree_bytes = classic::TreeBudget::kDefaultBytes);
  ~Engine();

  // Before the first search. An engine starts with none.
  void UseBooks(book::Library books) { books_ = std::move(books); }

  // Gives all engines the Syzygy tablebases in these folders, which have colons between them. No
  // search may be running. An error is InvalidArgument, and names the folder or the file.
  static absl::Status UseSyzygy(const std::string& folders);

  static std::vector<GameInfo> Games();
  static std::vector<std::string_view> Algorithms();  // The default first.
  static absl::StatusOr<Description> Describe(PositionRequest request, bool book_keys = false);
  // Finds the faults of a request that do not depend on its position.
  static absl::Status Check(const SearchRequest& request);

  // Once `stop` is raised, returns the best so far within microseconds, with that reason.
  absl::StatusOr<SearchResult> Search(SearchRequest request, const StopSignal& stop,
                                      const ProgressCallback& on_progress = nullptr);

  // Reads a game once, for the review of all its moves.
  static absl::StatusOr<std::shared_ptr<Position>> OpenGame(PositionRequest request);
  // Judges the move of `game` with that number, from 1; or the last, if there are fewer. The number
  // may not rise from call to call. `request` needs no position. It stops as a search does.
  absl::StatusOr<MoveReview> Review(Position& game, const SearchRequest& request, size_t number,
                                    const StopSignal& stop);

  // Says that short work is arriving beside the running searches. Otherwise its threads could
  // wait a whole tick of the kernel's clock, some milliseconds, for each core that they need.
  void MakeWay();
  // Makes searches stay under a CPU quota of so many cores. Call it before the first.
  void SetCpuQuota(double cores);

  Table& table() { return *table_; }
  int threads() const;
  size_t table_bytes() const;
  // The share of the table that is in use, from a sample.
  double TableFill() const;

 private:
  Engine(std::unique_ptr<Table> table, int threads, size_t tree_bytes);

  // The request has been checked.
  Job JobOf(const SearchRequest& request, const Position& position, const StopSignal& stop);
  // That of the latest selective search, as a rule of the move before, unless it is still in use.
  std::shared_ptr<Experience> LatestExperience();

  std::unique_ptr<Table> table_;
  std::unique_ptr<Pool> pool_;
  classic::TreeBudget tree_budget_;
  book::Library books_;
  Mutex mutex_;
  std::shared_ptr<Experience> experience_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace cutnode
