#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "client/rpc/endpoint.h"
#include "client/rpc/retry.h"
#include "cutnode/v1/service.pb.h"

namespace cutnode::client {

class Connection;

using Answer = absl::StatusOr<v1::SearchResult>;

// A search can have its result and still no proof.
struct Proven {
  Answer result;
  absl::StatusOr<std::string> file;
};

// Blocking calls to the service over one connection. Thread-safe.
//
// Calls follow the policy of retry.h. A search that was cut short by a server's shutdown is
// repeated too; its result is given only if no other can be had.
class Client {
 public:
  explicit Client(const Endpoint& endpoint);
  ~Client();

  Answer Search(const v1::SearchRequest& request, const Call& call);
  Answer Watch(const v1::WatchSearchRequest& request, const Call& call,
               absl::FunctionRef<void(const v1::SearchResult&)> on_progress);
  Proven Prove(const v1::ProveRequest& request, const Call& call,
               absl::FunctionRef<void(const v1::SearchResult&)> on_progress);
  // Answers the positions in order, each once, until `on_answer` returns false. An error means
  // that the rest have no answer.
  absl::Status Batch(v1::SearchBatchRequest request, const Call& call,
                     absl::FunctionRef<bool(Answer)> on_answer);
  // Gives each move once, from the last back. An error means that the rest have no review.
  absl::Status Review(v1::ReviewRequest request, const Call& call,
                      absl::FunctionRef<void(v1::ReviewResponse)> on_move);

  absl::StatusOr<v1::DescribePositionResponse> Describe(const v1::Position& position,
                                                        const Call& call);
  absl::StatusOr<v1::DescribePositionResponse> Describe(const v1::DescribePositionRequest& request,
                                                        const Call& call);
  absl::StatusOr<v1::ListGamesResponse> ListGames(const Call& call);
  // OK if the server is serving. Never repeated.
  absl::Status CheckHealth(const Call& call);

 private:
  std::unique_ptr<Connection> connection_;
};

// Whether a server's shutdown ended the search.
bool WasCutShort(const Answer& answer);

}  // namespace cutnode::client
