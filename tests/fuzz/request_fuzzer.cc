#include <atomic>
#include <string>
#include <thread>

#include "cutnode/v1/service.pb.h"
#include "fuzz.h"
#include "google/protobuf/stubs/logging.h"
#include "service/handlers/methods.h"

namespace cutnode {
namespace {

using google::protobuf::Message;

// A caller who checks that each answer is a message of the method's type.
class Caller final : public service::Wire {
 public:
  explicit Caller(const char* method) {
    const auto* type = v1::SearchRequest::descriptor()
                           ->file()
                           ->FindServiceByName("SearchService")
                           ->FindMethodByName(method)
                           ->output_type();
    answer_.reset(google::protobuf::MessageFactory::generated_factory()->GetPrototype(type)->New());
  }

  void Write(std::string message, bool /*more*/) override {
    Require(answer_->ParseFromString(message), "an answer can be parsed");
    unacknowledged = true;
  }
  void Finish(std::optional<std::string> last, const absl::Status& status) override {
    // Prove sends its result even when a limit leaves it without a proof.
    const bool limited =
        last && (absl::IsDeadlineExceeded(status) || absl::IsFailedPrecondition(status));
    Require(status.ok() || absl::IsInvalidArgument(status) || limited,
            "a refusal is InvalidArgument");
    Require(!last || answer_->ParseFromString(*last), "the last answer can be parsed");
    Require(!finished.exchange(true), "a call ends once");
  }
  void Abort(const absl::Status& /*why*/) override { Require(false, "no call is broken off"); }

  std::atomic<bool> unacknowledged = false;
  std::atomic<bool> finished = false;

 private:
  std::unique_ptr<Message> answer_;
};

struct Service {
  Service() { google::protobuf::SetLogHandler(nullptr); }

  std::unique_ptr<Engine> engine = *Engine::Create(1, 1 << 16);
  service::MemoryBudget memory{uint64_t{1} << 30, [] { return 0; }};
  service::Scheduler scheduler{{.slots = 2}};
  service::Health health;
  service::Timer timer;
  service::Backend backend{*engine, scheduler, memory,  health,
                           timer,   nullptr,   nullptr, std::chrono::microseconds(200)};
};

}  // namespace

// The first byte chooses the method, and the rest is its request.
void Fuzz(std::string_view input) {
  static Service& shared = *new Service;
  if (input.empty()) return;
  const auto methods = service::Methods();
  const service::Method& method = methods[static_cast<uint8_t>(input.front()) % methods.size()];
  Caller caller(method.name);
  const auto call = std::make_shared<service::Exchange>(shared.backend, caller);
  call->request = input.substr(1);
  Require(call->Open(call, {.method = method.name}).ok(), "the call is let in");
  if (const absl::Status status = method.handle(call); !status.ok()) call->outbox.Finish(status);
  while (!caller.finished) {
    if (caller.unacknowledged.exchange(false)) call->outbox.Written(true);
    std::this_thread::yield();
  }
}

}  // namespace cutnode
