#include "service/grpc/log.h"

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>

#include <optional>
#include "common/mutex.h"

#include "service/monitor/log.h"

namespace cutnode::service {
namespace {

Mutex held_mutex;
std::optional<std::string> held_error ABSL_GUARDED_BY(held_mutex);  // The first.

void HoldMessage(gpr_log_func_args* entry) {
  const MutexLock lock(held_mutex);
  if (entry->severity == GPR_LOG_SEVERITY_ERROR && !held_error) held_error = entry->message;
}

void ForwardMessage(gpr_log_func_args* entry) {
  Log(entry->severity == GPR_LOG_SEVERITY_ERROR ? LogLevel::kWarn : LogLevel::kInfo, "grpc",
      {{"message", entry->message}});
}

}  // namespace

void HoldGrpcLog() {
  google::protobuf::SetLogHandler(nullptr);  // It reports bad requests, which get their own line.
  gpr_set_log_function(HoldMessage);
}

// A failed system call is buried in a long record, as `os_error:"Address already in use"`.
std::string HeldGrpcError() {
  const MutexLock lock(held_mutex);
  std::string error = held_error.value_or("gRPC gave no reason");
  constexpr std::string_view kKey = "os_error:\"";
  const size_t key = error.rfind(kKey);
  if (key == std::string::npos) return error.substr(0, error.find(" {"));
  const size_t start = key + kKey.size();
  return error.substr(start, error.find('"', start) - start);
}

void ReleaseGrpcLog() { gpr_set_log_function(ForwardMessage); }

}  // namespace cutnode::service
