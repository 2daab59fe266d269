#include "client/rpc/client.h"

#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/generic/generic_stub.h>

#include <optional>
#include <utility>

#include "client/rpc/connection.h"
#include "client/rpc/stream.h"

namespace cutnode::client {
namespace {

Answer AnswerOf(v1::SearchBatchResponse& response) {
  if (response.status().code() == 0) return std::move(*response.mutable_result());
  return absl::Status(static_cast<absl::StatusCode>(response.status().code()),
                      response.status().message());
}

absl::Status ShuttingDown() { return absl::UnavailableError("the server is shutting down"); }
absl::Status Unfinished() { return absl::InternalError("the server's answer is incomplete"); }

// `attempt` sets `answer` when it has one.
Answer PersistInSearch(Connection& connection, const Call& call, Answer& answer,
                       Connection::Attempt attempt) {
  const absl::Status status = connection.Persist(call, [&](grpc::ClientContext& context) {
    absl::Status outcome = attempt(context);
    if (!outcome.ok()) return outcome;
    connection.NoteReached();
    return WasCutShort(answer) ? ShuttingDown() : answer.status();
  });
  return answer.ok() ? std::move(answer) : status;
}

}  // namespace

Client::Client(const Endpoint& endpoint) : connection_(std::make_unique<Connection>(endpoint)) {}

Client::~Client() = default;

Answer Client::Search(const v1::SearchRequest& request, const Call& call) {
  Answer answer = Unfinished();
  return PersistInSearch(*connection_, call, answer, [&](grpc::ClientContext& context) {
    v1::SearchResponse response;
    const grpc::Status status = connection_->stub().Search(&context, request, &response);
    if (status.ok()) answer = std::move(*response.mutable_result());
    return FromGrpc(status);
  });
}

Answer Client::Watch(const v1::WatchSearchRequest& request, const Call& call,
                     absl::FunctionRef<void(const v1::SearchResult&)> on_progress) {
  Answer answer = Unfinished();
  return PersistInSearch(*connection_, call, answer, [&](grpc::ClientContext& context) {
    Stream stream(connection_->stub(), &v1::SearchService::Stub::PrepareAsyncWatchSearch, context,
                  request);
    for (v1::WatchSearchResponse response; stream.Read(response);) {
      connection_->NoteReached();
      if (response.has_progress()) on_progress(response.progress());
      if (response.has_result()) answer = std::move(*response.mutable_result());
    }
    const grpc::Status status = stream.Finish();
    return answer.ok() && !WasCutShort(answer) ? absl::OkStatus() : FromGrpc(status);
  });
}

absl::Status Client::Batch(v1::SearchBatchRequest request, const Call& call,
                           absl::FunctionRef<bool(Answer)> on_answer) {
  Backoff backoff = connection_->NewBackoff();
  Answer cut_short;  // Of the first unanswered position.
  absl::Status status = connection_->Persist(call, backoff, [&](grpc::ClientContext& context) {
    Stream stream(connection_->stub(), &v1::SearchService::Stub::PrepareAsyncSearchBatch, context,
                  request);
    std::optional<absl::Status> early_end;
    int answered = 0;
    for (v1::SearchBatchResponse response; stream.Read(response);) {
      if (early_end) continue;
      connection_->NoteReached();
      Answer answer = AnswerOf(response);
      if (std::cmp_not_equal(response.index(), answered) || answered == request.positions_size()) {
        early_end = absl::DataLossError("the server answered a batch out of order");
      } else if (WasCutShort(answer)) {
        cut_short = std::move(answer);
        early_end = ShuttingDown();
      } else if (absl::IsUnavailable(answer.status())) {
        early_end = answer.status();
      } else {
        ++answered;
        backoff.Reset();
        cut_short = Answer();
        if (!on_answer(std::move(answer))) early_end = absl::OkStatus();
      }
      if (early_end) context.TryCancel();
    }
    const grpc::Status end = stream.Finish();
    request.mutable_positions()->DeleteSubrange(0, answered);
    if (request.positions().empty()) return absl::OkStatus();
    if (early_end) return *early_end;
    return end.ok() ? Unfinished() : FromGrpc(end);
  });
  if (cut_short.ok()) on_answer(std::move(cut_short));
  return status;
}

absl::StatusOr<v1::DescribePositionResponse> Client::Describe(const v1::Position& position,
                                                              const Call& call) {
  v1::DescribePositionRequest request;
  *request.mutable_position() = position;
  return Describe(request, call);
}

absl::StatusOr<v1::DescribePositionResponse> Client::Describe(
    const v1::DescribePositionRequest& request, const Call& call) {
  v1::DescribePositionResponse response;
  absl::Status status = connection_->Persist(call, [&](grpc::ClientContext& context) {
    return FromGrpc(connection_->stub().DescribePosition(&context, request, &response));
  });
  if (!status.ok()) return status;
  return response;
}

absl::StatusOr<v1::ListGamesResponse> Client::ListGames(const Call& call) {
  v1::ListGamesResponse response;
  absl::Status status = connection_->Persist(call, [&](grpc::ClientContext& context) {
    return FromGrpc(connection_->stub().ListGames(&context, {}, &response));
  });
  if (!status.ok()) return status;
  return response;
}

// Debian ships no stubs of grpc.health.v1. Its request and response are one string and one enum in
// field 1, which is what protobuf's wrappers are on the wire.
absl::Status Client::CheckHealth(const Call& call) {
  constexpr int kServing = 1;
  grpc::TemplatedGenericStub<google::protobuf::StringValue, google::protobuf::Int32Value> stub(
      connection_->channel());
  google::protobuf::Int32Value health;
  absl::Status status = connection_->Once(call, [&](grpc::ClientContext& context) {
    grpc::CompletionQueue queue;
    grpc::Status end;
    const auto reader = stub.PrepareUnaryCall(&context, "/grpc.health.v1.Health/Check", {}, &queue);
    reader->StartCall();
    reader->Finish(&health, &end, &end);
    void* tag = nullptr;
    bool ok = false;
    queue.Next(&tag, &ok);
    return FromGrpc(end);
  });
  if (!status.ok() || health.value() == kServing) return status;
  return absl::UnavailableError("the server is not serving");
}

bool WasCutShort(const Answer& answer) {
  return answer.ok() && answer->stop_reason() == v1::STOP_REASON_SHUTDOWN;
}

}  // namespace cutnode::client
