#include "client/book/solving.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "client/text/display.h"
#include "common/mutex.h"

namespace cutnode::client {
namespace {

using std::chrono::steady_clock;

constexpr size_t kMaxBatch = 64;
constexpr size_t kBatchesPerThread = 8;  // At least, so that the threads finish together.
constexpr std::chrono::milliseconds kReportInterval{200};

// The threads that the server allows one search.
absl::StatusOr<int> ThreadsOf(const BookWorkshop& workshop, const BookGraph& graph, uint32_t most) {
  v1::SearchRequest request;
  *request.mutable_position() = graph.root();
  request.mutable_options()->set_node_limit(1);
  request.mutable_options()->set_threads(most);
  const Answer answer = workshop.client.Search(request, workshop.call);
  if (!answer.ok()) return answer.status();
  return std::max(static_cast<int>(answer->stats().threads()), 1);
}

std::string RoughTime(double seconds) {
  if (seconds < 90) return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds < 90 * 60) return fmt::format("{:.0f} min", seconds / 60);
  return seconds < 48 * 3600 ? fmt::format("{:.1f} h", seconds / 3600)
                             : fmt::format("{:.0f} days", seconds / 86400);
}

// Takes the answers one at a time, and estimates the time left from the speed so far.
class Tracker {
 public:
  Tracker(const BookWorkshop& workshop, size_t total, OnSolved on_solved)
      : workshop_(workshop), total_(total), on_solved_(on_solved) {}

  absl::Status Take(BookGraph::Id id, book::Range range, uint64_t nodes) {
    const MutexLock lock(mutex_);
    ++done_;
    if (const steady_clock::time_point now = steady_clock::now(); now >= next_report_) {
      next_report_ = now + kReportInterval;
      const double each = std::chrono::duration<double>(now - start_).count() / done_;
      workshop_.on_progress(fmt::format("solved {} of {}; about {} left", FormatCount(done_),
                                        FormatCount(total_, "position"),
                                        RoughTime(each * (total_ - done_))));
    }
    return on_solved_(id, range, nodes);
  }

 private:
  const BookWorkshop& workshop_;
  const size_t total_;
  const steady_clock::time_point start_ = steady_clock::now();
  Mutex mutex_;
  OnSolved on_solved_ ABSL_GUARDED_BY(mutex_);
  size_t done_ ABSL_GUARDED_BY(mutex_) = 0;
  steady_clock::time_point next_report_ ABSL_GUARDED_BY(mutex_) = start_;
};

}  // namespace

absl::Status SolveEach(const BookWorkshop& workshop, const BookGraph& graph,
                       std::span<const BookGraph::Id> ids, v1::SearchOptions options,
                       OnSolved on_solved) {
  if (ids.empty()) return absl::OkStatus();
  const absl::StatusOr<int> threads = ThreadsOf(workshop, graph, options.threads());
  if (!threads.ok()) return threads.status();
  options.set_threads(std::max<size_t>(*threads / ids.size(), 1));
  options.set_pv_limit(1);
  const size_t batch = std::clamp<size_t>(ids.size() / *threads / kBatchesPerThread, 1, kMaxBatch);
  Tracker tracker(workshop, ids.size(), on_solved);

  return BookWorkshop::InParallel((ids.size() + batch - 1) / batch, *threads, [&](size_t index) {
    const auto part = ids.subspan(index * batch, std::min(batch, ids.size() - index * batch));
    v1::SearchBatchRequest request;
    *request.mutable_options() = options;
    for (const BookGraph::Id id : part) *request.add_positions() = graph.PositionOf(id);
    auto next = part.begin();
    absl::Status status;
    const absl::Status end =
        workshop.client.Batch(request, workshop.call, [&](const Answer& found) {
          const BookGraph::Id id = *next++;
          status =
              WasCutShort(found) ? absl::UnavailableError("the server shut down") : found.status();
          if (!status.ok()) return false;
          const book::Range range{found->lower(), found->upper()};
          status =
              tracker.Take(id, graph.Negated(id) ? book::Range{-range.upper, -range.lower} : range,
                           found->stats().nodes());
          return status.ok();
        });
    return status.ok() ? end : status;
  });
}

}  // namespace cutnode::client
