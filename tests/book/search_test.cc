// Searches with a book, against plain minimax.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <set>
#include <string>

#include "../engine/specimens.h"
#include "engine/books.h"

namespace cutnode {
namespace {

using Entries = std::map<std::string, book::Range>;

// Most positions up to `plies`, and of those some with loose bounds.
template <class G>
void AddEntries(const G& game, const typename G::State& state, int plies, Oracle<G>& oracle,
                Dice& dice, Entries& entries) {
  if (game.Outcome(state) || entries.contains(game.BookKey(state))) return;
  const Value value = oracle.ValueOf(state);
  const auto slack = [&] { return dice.OneIn(4) ? dice.Between(0, 3) : 0; };
  entries[game.BookKey(state)] = {value - slack(), value + slack()};
  for (const Move move : game.LegalMoves(state)) {
    if (plies == 0 || dice.OneIn(6)) continue;
    AddEntries(game, game.Play(state, move), plies - 1, oracle, dice, entries);
  }
}

template <Family F>
std::string BookOf(const Specimen& specimen, const std::string& variant, Dice& dice) {
  constexpr int kPlies = 3;
  const auto setup = std::get<0>(F::Open(variant, specimen.text).value());
  Oracle oracle(setup.game);
  Entries entries;
  AddEntries(setup.game, setup.state, kPlies, oracle, dice, entries);
  return book::Write({specimen.game, specimen.text, 0, kPlies}, entries);
}

std::unique_ptr<Engine> EngineWith(const std::string& file) {
  book::Library library;
  EXPECT_EQ(AddBook(file, library), absl::OkStatus());
  std::unique_ptr<Engine> engine = NewEngine(3, kTinyTableBytes);
  engine->UseBooks(std::move(library));
  return engine;
}

TEST(Books, ChangeNoValueMoveOrLine) {
  uint64_t hits = 0;
  for (int seed = 0; seed < 300 && !HasFailure(); ++seed) {
    Dice dice(seed);
    const bool connect4 = seed % 3 == 0;
    const Specimen specimen =
        connect4 ? Examine<connect4::Connect4Family>("5x4", RandomColumns(dice, 10))
                 : Examine<generated::GeneratedFamily>(
                       "", fmt::format("model=incremental,width=2..4,depth=6,seed={}", seed));
    const auto engine =
        EngineWith(connect4 ? BookOf<connect4::Connect4Family>(specimen, "5x4", dice)
                            : BookOf<generated::GeneratedFamily>(specimen, "", dice));
    const Value truth = std::ranges::max(specimen.options, {}, &Specimen::Option::value).value;
    Trial trial = RandomTrial(truth, 3, dice);
    trial.options.cold = false;
    SearchRequest request{specimen.Request(), std::string(trial.algorithm), trial.options};
    request.selection.all = dice.OneIn(2);
    if (dice.OneIn(4)) request.proof.emplace();
    SCOPED_TRACE(fmt::format("seed {}; {}", seed, Describe(trial)));

    const SearchResult result = engine->Search(request, {}).value();
    hits += result.findings.counters.book_hits;
    EXPECT_EQ(result.findings.bounds, Bounds::Exactly(truth));
    EXPECT_EQ(specimen.Of(result.findings.line.front()).value, truth);
    EXPECT_TRUE(!request.proof || result.proof->ok());
    for (const MoveScore& move : result.moves) {
      const Findings<std::string>& found = move.findings;
      EXPECT_EQ(found.bounds, Bounds::Exactly(specimen.Of(found.line.front()).value));
      const Value end = Engine::Describe(specimen.Request(found.line))->outcome.value();
      EXPECT_EQ(connect4 && found.line.size() % 2 == 1 ? -end : end, found.value);
    }
  }
  EXPECT_GT(hits, 1000);
}

// The book lies, so that any use of it shows.
TEST(Books, AreLeftOutWhereTheyAreNotWanted) {
  const auto setup = std::get<0>(connect4::Connect4Family::Open("5x4", "").value());
  Entries entries = {{setup.game.BookKey(setup.state), {1, 1}}};
  for (const Move move : setup.game.LegalMoves(setup.state)) {
    entries[setup.game.BookKey(setup.game.Play(setup.state, move))] = {-1, -1};
  }
  const std::string file = book::Write({"connect4:5x4", "", 1, 1}, entries);
  const std::unique_ptr<Engine> engine = EngineWith(file);
  const auto search = [&](SearchRequest request, const char* game = "connect4:5x4") {
    request.position = {game};
    return engine->Search(request, {}).value().findings;
  };
  EXPECT_TRUE(search({}).from_book);
  EXPECT_EQ(search({}).value, 1);
  for (const Findings<std::string>& found :
       {search({.no_book = true}), search({.options = {.cold = true}}),
        search({.selection = {.skill = 9}}), search({.options = {.limits = {.depth = 6}}}),
        search({.trace = true}), search({}, "connect4:4x5")}) {
    EXPECT_EQ(found.value, 0);
    EXPECT_EQ(found.counters.book_hits, 0);
    EXPECT_FALSE(found.from_book);
  }
}

TEST(Books, AValueThatTheGameCannotHaveIsPassedOver) {
  const char* board = "OOOOOOO-OOOOOOOOOOOOOOOOOOOOOOOOXXXXXXXXXXXXXXXXXXXXXXXX-XXXXXX- X";
  const std::string key = Engine::Describe({"othello", board}, true)->book_keys->key;
  const auto engine = EngineWith(book::Write({"othello", board}, {{key, {7, 7}}}));
  const SearchResult result = engine->Search({{"othello", board}, "mt-sss"}, {}).value();
  EXPECT_EQ(result.findings.bounds, MustSearch(*NewEngine(), "othello", board).findings.bounds);
}

TEST(Books, OfAnotherGameOrOtherRulesAreRefused) {
  const auto refusal = [](const char* game) {
    book::Library library;
    return Refusal(AddBook(book::Write({game}, {{"key", {}}}), library));
  };
  EXPECT_THAT(refusal("go"), testing::HasSubstr("there is no game \"go\""));
  EXPECT_THAT(refusal("chess"), testing::HasSubstr("depends on the path"));
  EXPECT_THAT(refusal("connect4"), testing::HasSubstr("other rules"));
}

std::string KeyOf(const char* game, const std::string& text) {
  return Engine::Describe({game, text}, /*book_keys=*/true)->book_keys->key;
}

// Stored books rest on these.
TEST(BookKeys, AreThoseOfTheManual) {
  EXPECT_EQ(KeyOf("connect4", "4453"), "\x01\x01\x02\x05\x03\x01\x01");
  EXPECT_EQ(KeyOf("connect4:4x8", "11"), std::string("\0\x01\0\x01\0\x01\0\x05", 8));
  EXPECT_EQ(KeyOf("othello", ""), std::string("\0\0\0\x08\x10\0\0\0"
                                              "\0\0\0\x10\x08\0\0\0",
                                              16));
}

TEST(BookKeys, AreEqualExactlyForSymmetricOthelloBoards) {
  Dice dice(3);
  std::set<std::string> keys;
  for (int round = 1; round <= 50; ++round) {
    std::string cells(64, '-');
    for (char& cell : cells) cell = dice.Pick({'X', 'O', 'X', 'O', '-'});
    for (const int centre : {27, 28, 35, 36}) cells[centre] = dice.Pick({'X', 'O'});
    for (int symmetry = 0; symmetry < 8; ++symmetry) {
      std::string image = cells;
      for (int square = 0; square < 64; ++square) {
        const int row = square / 8 ^ ((symmetry & 1) != 0 ? 7 : 0);
        const int column = square % 8 ^ ((symmetry & 2) != 0 ? 7 : 0);
        image[(symmetry & 4) != 0 ? 8 * column + row : 8 * row + column] = cells[square];
      }
      keys.insert(KeyOf("othello", image + " X"));
    }
    ASSERT_EQ(keys.size(), round);
  }
}

}  // namespace
}  // namespace cutnode
