// Trains Othello's evaluation from nothing, and measures its error. See docs/othello.md.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <array>
#include <cmath>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "common/output_file.h"
#include "tools/othello/ceiling.h"
#include "tools/othello/fit.h"
#include "tools/othello/self_play.h"

namespace cutnode::othello {
namespace {

// Positions are labelled a span of moves at a time, from the end of the game backwards. Those near
// the end are solved, and the others searched as far as the span that has just been trained.
constexpr int kSpan = 4;
constexpr int kFirstEmpty = 3;
constexpr int kLastEmpty = 50;
constexpr int kMostSolvedEmpty = 10;
// A solve leans on the evaluation up to here. Earlier positions differ less, and fewer serve.
constexpr int kMostEndgameEmpty = 26;
constexpr size_t kGamesPerMiddleGame = 6;
// Each round plays with the weights of the one before. These divide the games asked for.
constexpr std::array<size_t, 3> kRoundDivisors = {128, 24, 1};

void TrainRound(size_t game_count, Weights& weights, Random& random) {
  const Othello game(FastestPath(), weights);
  std::vector<Squares> games(game_count);
  for (Squares& squares : games) squares = PlayGame(game, random);

  Scorer scorer;
  std::array<Fit, 2> fits;  // For even and odd phases, while they are apart.
  for (int first = kFirstEmpty; first < kLastEmpty; first += kSpan) {
    if (first == kMostEndgameEmpty + 1) games.resize(game_count / kGamesPerMiddleGame);
    const bool apart = kPhaseOf[first] != kPhaseOf[first + 1];
    std::array<std::vector<Sample>, 2> samples;
    for (const Squares& squares : games) {
      // Neighbouring positions teach much the same, so a game gives one odd and one even count.
      const int fewer = first + static_cast<int>(random() % (kSpan / 2)) * 2;
      for (const int empty : {fewer + 1, fewer}) {
        const std::optional<Position> position = PositionOf(game, squares, empty);
        if (!position) break;
        const int label = empty <= kMostSolvedEmpty ? kDisc * scorer.Solve(game, *position)
                                                    : game.Estimate(*position, kSpan);
        samples[apart ? empty % 2 : 0].push_back({position->board, label});
      }
    }
    for (int parity = 0; parity < (apart ? 2 : 1); ++parity) {
      fits[parity].Learn(samples[parity], random);
      weights[kPhaseOf[first + 1 - parity]] = fits[parity].Rounded();
    }
    fmt::print(stderr, "{} games: trained to {} empty squares\n", game_count, first + kSpan - 1);
  }
}

// Against exact scores, on games that `random` plays afresh.
void ReportErrors(const Weights& weights, int positions, Random& random) {
  const Othello game(FastestPath(), weights);
  Scorer scorer;
  fmt::print(
      "| empty squares | spread of scores | mean error | RMS error | RMS error at depth 4 "
      "|\n|---|---|---|---|---|\n");
  for (const int empty : {10, 13, 16, 19}) {
    double scores = 0;
    double errors = 0;
    double squares = 0;
    double searched_squares = 0;
    for (int count = 0; count < positions;) {
      const std::optional<Position> position = PositionOf(game, PlayGame(game, random), empty);
      if (!position) continue;
      ++count;
      const double score = scorer.Solve(game, *position);
      const auto error = [&](int depth) {
        return game.Estimate(*position, depth) / double{kDisc} - score;
      };
      scores += score * score;
      errors += std::abs(error(0));
      squares += std::pow(error(0), 2);
      searched_squares += std::pow(error(4), 2);
    }
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} | {:.1f} |\n", empty, std::sqrt(scores / positions),
               errors / positions, std::sqrt(squares / positions),
               std::sqrt(searched_squares / positions));
  }
}

int Main(int argc, char** argv) {
  CLI::App app("Trains Othello's evaluation if --out is given, and reports its error.");
  std::string out;
  size_t games = 1'000'000;
  uint64_t seed = 1;
  int positions = 500;
  int ceiling = 0;
  app.add_option("--out", out,
                 "Where to write new weights. Without it, the built-in ones are measured");
  app.add_option("--games", games, "Games in the last round")->capture_default_str();
  app.add_option("--seed", seed, "Chooses the games")->capture_default_str();
  app.add_option("--positions", positions, "Positions for each row of the report; 0 for none")
      ->capture_default_str()
      ->check(CLI::NonNegativeNumber);
  app.add_option("--ceiling", ceiling, "Positions on which to measure a perfect order of moves")
      ->check(CLI::NonNegativeNumber);
  CLI11_PARSE(app, argc, argv);

  const auto weights =
      out.empty() ? std::make_unique<Weights>(TrainedWeights()) : std::make_unique<Weights>();
  if (!out.empty()) {
    absl::Status status = CheckWritable(out);
    if (status.ok()) {
      Random random(2 * seed);
      for (const size_t divisor : kRoundDivisors) TrainRound(games / divisor, *weights, random);
      status = WriteFile(out, {reinterpret_cast<const char*>(weights.get()), sizeof *weights});
    }
    if (!status.ok()) {
      fmt::print(stderr, "{}\n", std::string(status.message()));
      return 2;
    }
  }
  Random unseen(2 * seed + 1);
  if (positions > 0) ReportErrors(*weights, positions, unseen);
  if (ceiling > 0) ReportCeiling(Othello(FastestPath(), *weights), ceiling, unseen);
  return 0;
}

}  // namespace
}  // namespace cutnode::othello

int main(int argc, char** argv) { return cutnode::othello::Main(argc, argv); }
