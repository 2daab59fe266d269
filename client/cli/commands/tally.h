#pragma once

#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "client/cli/console.h"
#include "client/formats/position_file.h"
#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

// Whether an error would be the same on every line of a file.
bool BlamesFlags(const absl::Status& error);

// A result or a description, with the warning that holds for all of its file.
template <class Message>
Message WithDoubt(Message message, const PositionFile& file) {
  if (!file.doubt().empty()) message.add_warnings(file.doubt());
  return message;
}

// How the positions of one command fared: reports failures, checks answers, and sums them up.
class Tally {
 public:
  // `file` names where the lines come from; it is empty for a single position.
  Tally(bool json, bool check, std::string file);

  // Notes what the server said of how it read a line.
  void Warn(int64_t line, const google::protobuf::RepeatedPtrField<std::string>& warnings);
  void Count(int64_t line, const v1::SearchResult& result);
  void CountError(int64_t line, const absl::Status& error);
  // For a result that was to have a proof. Does nothing if `lacking` is OK.
  void CountNoProof(int64_t line, const absl::Status& lacking);

  std::string Summary() const;
  ExitStatus exit_status() const { return exit_status_; }

 private:
  void Check(int64_t line, const v1::SearchResult& result);
  void Complain(int64_t line, const std::string& message, ExitStatus status);

  const bool json_;
  const bool check_;
  const std::string file_;
  uint64_t results_ = 0;
  uint64_t errors_ = 0;
  uint64_t no_proofs_ = 0;
  uint64_t right_ = 0;
  uint64_t wrong_ = 0;
  uint64_t nodes_ = 0;
  double seconds_ = 0;
  ExitStatus exit_status_ = ExitStatus::kDone;
};

}  // namespace cutnode::client
