#include <fmt/core.h>

#include <chrono>
#include <random>
#include <utility>

#include "client/book/build.h"
#include "client/book/check.h"
#include "client/cli/commands/command.h"
#include "client/cli/flags/position.h"
#include "client/cli/flags/search.h"
#include "client/cli/flags/values.h"
#include "client/cli/session.h"
#include "client/text/display.h"
#include "common/units.h"

namespace cutnode::client {
namespace {

// So that a kill loses less than a minute, and a shared server's usual limit is not met.
constexpr int kSecondsForAPosition = 45;
constexpr uint32_t kMaxBookPlies = 1000;

// Those of a search's flags that suit a book.
FlagGroup BookSearchFlags(v1::SearchOptions& options, std::string time_help) {
  options.mutable_time_limit()->set_seconds(kSecondsForAPosition);
  FlagGroup group = SearchFlags(options);
  group.title = "Search";
  Redescribe(group, "--time", std::move(time_help));
  std::erase_if(group.flags, [](const Flag& flag) {
    return flag.name != "--time" && flag.name != "--threads" && flag.name != "--no-book";
  });
  return group;
}

class BookBuild : public Command {
 public:
  Syntax Declare() override {
    FlagGroup position = position_.Declare();
    std::erase_if(position.flags, [](const Flag& flag) { return flag.name == "--file"; });
    const FlagGroup book{
        "Book",
        {
            {.name = "--plies",
             .value = "N",
             .help = "Solve every position up to N moves from POSITION",
             .set = InRange(0U, kMaxBookPlies, [this](uint32_t plies) { plan_.plies = plies; }),
             .required = true},
            {"--deeper", "N", "Then add about N deeper ones: the costliest and the likeliest",
             InRange<size_t>(0, BookGraph::kMaxPositions, [this](size_t n) { plan_.deeper = n; })},
            {.name = "--out",
             .value = "FILE",
             .help = "The book. Until it is whole, the work is kept in FILE.partial",
             .set = Verbatim(plan_.path),
             .required = true},
        }};
    return {"book build",
            "Make an opening book. Run again, it goes on where it stopped",
            {position, book,
             BookSearchFlags(plan_.options,
                             "Solve the moves of a position that takes longer than this (45s)"),
             server_.Declare(/*searches=*/true)},
            "Examples:\n  cutnode book build connect4:6x5 --plies 6 --out 6x5.book\n"
            "  cutnode solve connect4:6x5 --all-moves --book 6x5.book"};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    const auto start = std::chrono::steady_clock::now();
    absl::StatusOr<v1::Position> root = position_.Single(interrupt);
    if (!root.ok()) return Fail(root.status());
    plan_.root = *std::move(root);
    absl::StatusOr<Session> session = Session::Open(server_, plan_.options.threads(), interrupt);
    if (!session.ok()) return Fail(session.status());
    const absl::StatusOr<BuiltBook> built = [&] {
      LongProgress progress;
      return BuildBook({session->client(), session->call(), std::ref(progress)}, plan_);
    }();
    if (!built.ok()) {
      const ExitStatus status = Fail(session->Explain(built.status()));
      if (status != ExitStatus::kBadInput) Note("run the same command again to go on");
      return status;
    }
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    Print(fmt::format("{}: {} in {}. This run solved {} in {}.", plan_.path,
                      FormatCount(built->positions, "position"), FormatBytes(built->bytes),
                      FormatCount(built->solved), FormatSeconds(time.count())));
    return ExitStatus::kDone;
  }

 private:
  PositionFlags position_;
  BookPlan plan_;
  ServerFlags server_;
};

class BookCheck : public Command {
 public:
  Syntax Declare() override {
    const FlagGroup book{
        "Book",
        {
            {.name = "FILE", .help = "The book", .set = Verbatim(path_), .required = true},
            {"--sample", "N", "Solve N of its deepest positions afresh (100)",
             InRange<size_t>(0, BookGraph::kMaxPositions, [this](size_t n) { sample_ = n; })},
            {"--seed", "N", "The same seed draws the same sample",
             InRange<uint64_t>(0, UINT64_MAX, [this](uint64_t seed) { seed_ = seed; })},
        }};
    FlagGroup search = BookSearchFlags(options_, "Give up a fresh solve after this long (45s)");
    std::erase_if(search.flags, [](const Flag& flag) { return flag.name == "--no-book"; });
    return {"book check",
            "Check a book's positions against their moves, and a sample against fresh solves",
            {book, search, server_.Declare(/*searches=*/true)},
            "Example:\n  cutnode book check 6x5.book"};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    const absl::StatusOr<std::string> bytes = book::ReadBytes(path_);
    const absl::StatusOr<book::File> file = bytes.ok() ? book::File::Open(*bytes) : bytes.status();
    if (!file.ok()) return Fail(Named(file.status()));
    absl::StatusOr<Session> session = Session::Open(server_, options_.threads(), interrupt);
    if (!session.ok()) return Fail(session.status());
    const book::Header& header = file->header();
    Print(fmt::format("{}: {} of {}{}, with all up to ply {}.", path_,
                      FormatCount(file->size(), "position"), header.game,
                      header.position.empty() ? "" : " from " + header.position, header.plies));
    const absl::StatusOr<BookAudit> audit = [&] {
      LongProgress progress;
      return CheckBook({session->client(), session->call(), std::ref(progress)}, *file, sample_,
                       seed_, options_);
    }();
    if (!audit.ok()) return Fail(Named(session->Explain(audit.status())));

    Print(fmt::format("Checked {} against their moves, and solved {} afresh with seed {}.",
                      FormatCount(audit->parents), FormatCount(audit->sampled - audit->unsolved),
                      seed_));
    if (audit->unsolved > 0) {
      Print(fmt::format("{} more met the time limit, and gave only bounds.", audit->unsolved));
    }
    for (const std::string& flaw : audit->flaws) Print("Wrong: " + flaw + '.');
    if (audit->flaw_count == 0) {
      Print("No flaw was found.");
      return ExitStatus::kDone;
    }
    Print(fmt::format("The book has {}. Do not use it.", FormatCount(audit->flaw_count, "flaw")));
    return ExitStatus::kCheckFailed;
  }

 private:
  absl::Status Named(const absl::Status& error) const {
    if (!absl::IsInvalidArgument(error)) return error;
    return absl::InvalidArgumentError(fmt::format("{}: {}", path_, std::string(error.message())));
  }

  std::string path_;
  size_t sample_ = 100;
  uint64_t seed_ = std::random_device()() % 1'000'000;
  v1::SearchOptions options_;
  ServerFlags server_;
};

}  // namespace

std::unique_ptr<Command> MakeBookBuild() { return std::make_unique<BookBuild>(); }
std::unique_ptr<Command> MakeBookCheck() { return std::make_unique<BookCheck>(); }

}  // namespace cutnode::client
