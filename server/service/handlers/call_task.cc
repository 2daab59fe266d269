#include "service/handlers/call_task.h"

#include <exception>
#include <new>
#include <utility>

#include "service/core/overload.h"

namespace cutnode::service {
namespace {

Demand DemandOf(const Exchange& call, CallTask::Answers answers) {
  if (answers == CallTask::Answers::kSeries) {
    return {.priority = call.priority.value_or(Priority::kBulk),
            .due = call.times.AnswerBy(),
            .caller = call.caller};
  }
  return {.priority = call.priority.value_or(Priority::kInteractive),
          .restartable = call.request.size() <= kSmallRequestBytes,
          .due = call.times.Due(call.times.arrival),
          .caller = call.caller};
}

}  // namespace

CallTask::CallTask(const std::shared_ptr<Exchange>& call, Answers answers)
    : Task(DemandOf(*call, answers)), call_(call) {
  call_->record.priority = demand().priority == Priority::kBulk ? "bulk" : "interactive";
}

CallTask::~CallTask() {
  try {
    if (status_) call_->Finish(*std::move(status_), std::move(last_));
  } catch (const std::bad_alloc&) {
    call_->outbox.Abort(OutOfMemoryError());
  }
}

void CallTask::Submit(const std::shared_ptr<CallTask>& task) {
  Scheduler& scheduler = task->call().backend.scheduler;
  const auto tell = [&](void (Scheduler::*event)(const std::shared_ptr<Task>&)) {
    return [&scheduler, event, weak = std::weak_ptr<Task>(task)] {
      if (const std::shared_ptr<Task> alive = weak.lock()) (scheduler.*event)(alive);
    };
  };
  task->call().outbox.Listen(
      {.on_room = tell(&Scheduler::Resume), .on_cancel = tell(&Scheduler::Cancel)});
  if (scheduler.load().running > 0) task->call().backend.engine.MakeWay();
  scheduler.Submit(task);
}

Task::Next CallTask::Finish(absl::Status status, std::optional<std::string> last) {
  if (absl::IsCancelled(status)) return Next::kAgain;
  status_ = std::move(status);
  last_ = std::move(last);
  return Next::kDone;
}

Task::Next CallTask::Run(const TimeSlice& slice) {
  NoteWait();
  admitted_ |= slice.kind() != TimeSlice::kShort;
  const Exchange::Working working(*call_, slice.stop());
  try {
    return Work(slice);
  } catch (const std::bad_alloc&) {
    return Finish(OutOfMemoryError());
  } catch (const std::exception& error) {
    return Finish(absl::InternalError(error.what()));
  }
}

void CallTask::Dismiss(absl::Status why) {
  NoteWait();
  status_ = std::move(why);
}

void CallTask::NoteWait() {
  if (admitted_) return;
  call_->record.queue_seconds = std::chrono::duration<double>(Clock::now() - submitted_).count();
}

}  // namespace cutnode::service
