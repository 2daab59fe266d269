#include <fmt/core.h>

#include <utility>

#include "common/units.h"
#include "cutnode/v1/service.pb.h"
#include "proof/checker/format.h"
#include "service/handlers/call_task.h"
#include "service/handlers/methods.h"

namespace cutnode::service {
namespace {

constexpr size_t kChunkBytes = size_t{256} << 10;

void WriteSummary(const proof::Built& built, v1::ProofSummary& out) {
  if (built.claim.lower > -kInfinity) out.set_lower(static_cast<int32_t>(built.claim.lower));
  if (built.claim.upper < kInfinity) out.set_upper(static_cast<int32_t>(built.claim.upper));
  out.set_bytes(built.file.size());
  out.set_nodes(built.census.nodes);
  out.set_leaves(built.census.leaves);
  out.set_links(built.census.links);
  out.set_seconds(built.seconds);
}

// The proof leases its memory as it grows. Once built it waits in the outbox, which writes a chunk
// whenever the caller has taken the last, so a slow reader holds that memory but no slot.
class ProveTask final : public CallTask {
 public:
  ProveTask(const std::shared_ptr<Exchange>& call, size_t max_bytes)
      : CallTask(call, Answers::kOne) {
    proof::Budget& budget = call->search.proof.emplace();
    if (max_bytes > 0) budget.max_bytes = max_bytes;
    budget.allot = [this](size_t text_bytes, size_t other_bytes) {
      return Lease(MemoryBudget::Need(0, text_bytes) + other_bytes);
    };
  }

 private:
  Next Work(const TimeSlice& slice) override {
    absl::StatusOr<SearchResult> result =
        call().SearchFront(slice, call().times.arrival, ProgressSender<v1::ProveResponse>(slice));
    if (!result.ok()) return Finish(result.status());
    if (slice.abandoned()) {
      Lease(0).IgnoreError();
      return Next::kAgain;
    }
    const absl::StatusOr<proof::Built> built = *std::move(result->proof);
    v1::ProveResponse response;
    WriteResult(*std::move(result), *response.mutable_result());
    if (!built.ok()) return Finish(built.status(), response.SerializeAsString());

    WriteSummary(*built, *response.mutable_result()->mutable_proof());
    call().outbox.Send(response.SerializeAsString());
    for (size_t start = 0; start < built->file.size(); start += kChunkBytes) {
      response.set_chunk(built->file.substr(start, kChunkBytes));
      call().outbox.Send(response.SerializeAsString());
    }
    Lease(built->file.size()).IgnoreError();  // Less than it held while it was built.
    return Finish(absl::OkStatus());
  }

  // Beside what the request itself needs.
  absl::Status Lease(uint64_t bytes) {
    return call().Reserve(call().positions.largest_bytes(), bytes);
  }
};

}  // namespace

absl::Status HandleProve(const std::shared_ptr<Exchange>& call) {
  v1::ProveRequest rest;
  if (absl::Status status = call->Read(rest); !status.ok()) return status;
  if (rest.max_bytes() > proof::kMaxFileBytes) {
    return absl::InvalidArgumentError(fmt::format("max_bytes: a proof has at most {}; ask for less",
                                                  FormatBytes(proof::kMaxFileBytes)));
  }
  CallTask::Submit(std::make_shared<ProveTask>(call, rest.max_bytes()));
  return absl::OkStatus();
}

}  // namespace cutnode::service
