#include "service/handlers/exchange.h"

#include <fmt/core.h>

#include <utility>

#include "service/core/overload.h"
#include "service/handlers/requests.h"
#include "service/monitor/log.h"

namespace cutnode::service {
namespace {

// Stalls are measured in inspections and not by the clock, so that time in which the whole process
// stood still counts against no call.
constexpr std::chrono::milliseconds kInspectionInterval{250};
constexpr std::chrono::seconds kStuckAfter{5};
// An upload shows no progress until it is complete, so it gets this many stall timeouts.
constexpr int kTimeoutsPerUpload = 4;

}  // namespace

std::string BehindProxy(std::string_view proxy, std::string_view connection) {
  return fmt::format("{} for {}", proxy, connection.substr(0, 64));
}

Exchange::Working::Working(Exchange& call, const StopSignal& stop)
    : call_(call), reading_limit_([&call] { return call.CheckReading(); }) {
  const MutexLock lock(call_.mutex_);
  call_.working_ = &stop;
  call_.stop_at_.reset();
  call_.overdue_inspections_ = 0;
}

Exchange::Working::~Working() {
  const MutexLock lock(call_.mutex_);
  call_.working_ = nullptr;
  if (!std::exchange(call_.stuck_, false)) return;
  call_.backend.health.CountStuckCalls(-1);
  Log(LogLevel::kWarn, "unstuck", {{"method", call_.record.method}, {"peer", call_.record.peer}});
}

absl::Status Exchange::Open(const std::shared_ptr<Exchange>& self, Arrival arrival) {
  self_ = self;
  times = {.arrival = Clock::now(), .deadline = arrival.deadline, .max_time = backend.max_time};
  record.method = arrival.method;
  record.peer = std::move(arrival.peer);
  record.caller = std::move(arrival.certificate);
  absl::Status status;
  if (backend.tokens != nullptr) {
    size_t number = 0;
    status = backend.tokens->Check(arrival.authorization, &number);
    record.caller = status.ok() ? fmt::format("token {}", number) : "without a token";
  }
  caller = record.caller.empty() ? std::move(arrival.connection) : record.caller;
  lease.emplace(backend.memory, caller, [weak = self_](absl::Status why) {
    if (const std::shared_ptr<Exchange> call = weak.lock()) call->outbox.Abort(std::move(why));
  });
  first_inspection_ = InspectLater();
  if (record.method.empty()) return absl::OkStatus();
  return backend.health.draining() ? DrainingError() : status;
}

void Exchange::AwaitMessage() {
  uploading_ = true;
  upload_ = backend.memory.WatchUpload(caller, [weak = self_](absl::Status why) {
    if (const std::shared_ptr<Exchange> call = weak.lock()) call->CutOff(std::move(why));
  });
}

bool Exchange::MessageArrived() {
  upload_.reset();
  idle_inspections_ = 0;
  return uploading_.exchange(false);
}

void Exchange::CutOff(absl::Status why) {
  if (uploading_.exchange(false)) outbox.Finish(refusal.ok() ? std::move(why) : refusal);
}

void Exchange::Written(bool ok) {
  idle_inspections_ = 0;
  outbox.Written(ok);
}

Timer::Alarm Exchange::InspectLater() {
  return backend.timer.At(Clock::now() + kInspectionInterval, [weak = self_] {
    const std::shared_ptr<Exchange> call = weak.lock();
    if (!call) return;
    call->EndIfStalled();
    call->EndIfStuck();
    call->InspectLater();
  });
}

void Exchange::EndIfStalled() {
  const bool uploading = uploading_;
  if (!backend.stall_timeout || !(uploading || outbox.awaits_reader())) {
    idle_inspections_ = 0;
    return;
  }
  const std::chrono::duration<double> allowed =
      std::chrono::duration<double>(*backend.stall_timeout) * (uploading ? kTimeoutsPerUpload : 1);
  if (idle_inspections_++ * kInspectionInterval < allowed) return;
  absl::Status why = absl::UnavailableError(
      fmt::format("the caller {} in {:g}s, so the call was ended (see --stall-timeout)",
                  uploading ? "sent no whole request" : "read no answer", allowed.count()));
  uploading ? CutOff(std::move(why)) : outbox.Abort(std::move(why));
}

void Exchange::EndIfStuck() {
  {
    const MutexLock lock(mutex_);
    if (working_ == nullptr || stuck_) return;
    if (!working_->stopped() && !(stop_at_ && Clock::now() >= *stop_at_)) return;
    if (overdue_inspections_++ * kInspectionInterval < kStuckAfter) return;
    stuck_ = true;
    backend.health.CountStuckCalls(+1);
  }
  const std::string message = fmt::format(
      "the game's code did not return within {}s of being told to stop; if it is a plugin, it may "
      "be in an endless loop",
      kStuckAfter.count());
  Log(LogLevel::kError, "stuck",
      {{"method", record.method}, {"peer", record.peer}, {"message", message}});
  // Not a code that clients retry, which would trap a thread of each replica.
  outbox.Abort(absl::FailedPreconditionError(message));
}

absl::Status Exchange::CheckReading() {
  const MutexLock lock(mutex_);
  if (working_->reason() == StopReason::kShutdown) return DrainingError();
  if (working_->reason() == StopReason::kCancelled) return absl::CancelledError();
  if (!stop_at_ || Clock::now() < *stop_at_) return absl::OkStatus();
  return absl::DeadlineExceededError("the time ran out while it was being read; allow more");
}

absl::Status Exchange::Reserve(size_t position_bytes, size_t answer_bytes) {
  answer_bytes_ = answer_bytes;
  return lease->Resize(MemoryBudget::Need(record.request_bytes, position_bytes) + answer_bytes);
}

absl::Status Exchange::Accept(const Positions& found, const v1::SearchOptions& options) {
  // The most that an answer with a trace or with scored moves takes, while it is unread.
  constexpr size_t kLargeAnswerBytes = size_t{4} << 20;
  absl::StatusOr<SearchRequest> read = ReadOptions(options);
  if (!read.ok()) return read.status();
  positions = found;
  search = *std::move(read);
  if (options.priority() != v1::PRIORITY_UNSPECIFIED) {
    priority = options.priority() == v1::PRIORITY_BULK ? Priority::kBulk : Priority::kInteractive;
  }
  if (options.has_time_limit()) {
    const absl::StatusOr<std::chrono::nanoseconds> limit = ReadTimeLimit(options.time_limit());
    if (!limit.ok()) return limit.status();
    times.time_limit = *limit;
  }
  const bool large = search.trace || search.selection.lists();
  return Reserve(positions.largest_bytes(), large ? kLargeAnswerBytes : 0);
}

std::optional<Clock::time_point> Exchange::BeginWork(Clock::time_point since) {
  ReadingLimit::Restart();
  const MutexLock lock(mutex_);
  overdue_inspections_ = 0;
  return stop_at_ = times.StopAt(since, Clock::now());
}

absl::StatusOr<SearchRequest> Exchange::FrontRequest(Clock::time_point since) {
  const std::optional<Clock::time_point> stop_at = BeginWork(since);
  absl::StatusOr<PositionRequest> position = ReadPosition(positions.front());
  if (!position.ok()) return position.status();
  SearchRequest front = search;
  front.position = *std::move(position);
  front.options.limits.deadline = stop_at;
  return front;
}

absl::StatusOr<SearchResult> Exchange::SearchFront(const TimeSlice& slice, Clock::time_point since,
                                                   const ProgressCallback& on_progress) {
  absl::StatusOr<SearchRequest> front = FrontRequest(since);
  if (!front.ok()) return front.status();
  std::string game = front->position.game;
  absl::StatusOr<SearchResult> result =
      backend.engine.Search(*std::move(front), slice.stop(), on_progress);
  if (result.ok() && !(slice.preempted() && slice.abandoned())) Count(std::move(game), *result);
  return result;
}

void Exchange::Count(std::string game, const SearchResult& result) {
  const Findings<std::string>& findings = result.findings;
  ++record.searches;
  record.nodes += findings.counters.nodes;
  record.game = std::move(game);
  record.position = result.position;
  record.stop_reason = findings.stop_reason;
  if (backend.metrics != nullptr) {
    backend.metrics->CountSearch(findings.stop_reason, findings.counters);
  }
}

void Exchange::Finish(absl::Status status, std::optional<std::string> last) {
  positions = {};
  std::string().swap(request);
  const size_t unread = outbox.unread_bytes() + (last ? last->size() : 0);
  lease->ShrinkTo(MemoryBudget::Need(unread, 0) +
                  (unread > Outbox::kBacklogBytes ? answer_bytes_ : 0));
  outbox.Finish(std::move(status), std::move(last));
}

void Exchange::Close() {
  backend.timer.Cancel(first_inspection_);
  if (record.method.empty()) return;
  const Clock::time_point now = Clock::now();
  record.seconds = std::chrono::duration<double>(now - times.arrival).count();
  record.status = outbox.status();
  // The caller's own clock runs out first, by the time that the request took to get here.
  const auto& deadline = times.deadline;
  if (absl::IsCancelled(record.status) && deadline &&
      now >= *deadline - (*deadline - times.arrival) / 20) {
    record.status = absl::DeadlineExceededError("");
  }
  if (backend.metrics != nullptr) backend.metrics->CountCall(record);
  LogCall(record);
}

}  // namespace cutnode::service
