#include "service/handlers/methods.h"

#include <array>
#include <string>
#include <utility>

#include "service/handlers/call_task.h"
#include "service/handlers/envelope.h"
#include "service/handlers/requests.h"
#include "service/handlers/results.h"

namespace cutnode::service {
namespace {

// The serialized answer.
absl::StatusOr<std::string> Describe(const Exchange& call, bool book_keys) {
  absl::StatusOr<PositionRequest> position = ReadPosition(call.positions.front());
  if (!position.ok()) return position.status();
  absl::StatusOr<Description> description = Engine::Describe(*std::move(position), book_keys);
  if (!description.ok()) return description.status();
  return DescriptionMessage(*std::move(description)).SerializeAsString();
}

class DescribeTask final : public CallTask {
 public:
  DescribeTask(const std::shared_ptr<Exchange>& call, bool book_keys)
      : CallTask(call, Answers::kOne), book_keys_(book_keys) {}

 private:
  Next Work(const TimeSlice& /*slice*/) override {
    call().BeginWork(call().times.arrival);
    absl::StatusOr<std::string> answer = Describe(call(), book_keys_);
    return answer.ok() ? Finish(absl::OkStatus(), *std::move(answer)) : Finish(answer.status());
  }

  bool book_keys_;
};

absl::Status HandleDescribePosition(const std::shared_ptr<Exchange>& call) {
  v1::DescribePositionRequest rest;
  const absl::StatusOr<Positions> positions = Positions::OfSingle(call->request, rest);
  if (!positions.ok()) return positions.status();
  if (absl::Status status = call->Reserve(positions->largest_bytes()); !status.ok()) return status;
  call->positions = *positions;
  if (call->request.size() <= kSmallRequestBytes) {
    StopSignal at_once;  // So small a position takes no time, unless a plugin is stuck.
    at_once.Stop(StopReason::kTime);
    const Exchange::Working working(*call, at_once);
    absl::StatusOr<std::string> answer = Describe(*call, rest.book_keys());
    if (!answer.ok()) return answer.status();
    call->Finish(absl::OkStatus(), *std::move(answer));
    return absl::OkStatus();
  }
  CallTask::Submit(std::make_shared<DescribeTask>(call, rest.book_keys()));
  return absl::OkStatus();
}

absl::Status HandleListGames(const std::shared_ptr<Exchange>& call) {
  call->Finish(absl::OkStatus(), GamesMessage().SerializeAsString());
  return absl::OkStatus();
}

constexpr auto kMethods = std::to_array<Method>({
    {"Search", HandleSearch},
    {"WatchSearch", HandleWatchSearch},
    {"SearchBatch", HandleSearchBatch},
    {"DescribePosition", HandleDescribePosition},
    {"ListGames", HandleListGames},
    {"Prove", HandleProve},
    {"Review", HandleReview},
});

}  // namespace

const google::protobuf::MethodDescriptor& Method::descriptor() const {
  return *v1::SearchRequest::descriptor()->file()->service(0)->FindMethodByName(name);
}

std::span<const Method> Methods() { return kMethods; }

const Method* FindMethod(std::string_view path) {
  static const std::string prefix = "/" + std::string(kServiceName) + "/";
  if (!path.starts_with(prefix)) return nullptr;
  for (const Method& method : kMethods) {
    if (path.substr(prefix.size()) == method.name) return &method;
  }
  return nullptr;
}

}  // namespace cutnode::service
