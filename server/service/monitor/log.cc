#include "service/monitor/log.h"

#include <spdlog/async_logger.h>
#include <spdlog/details/thread_pool.h>
#include <spdlog/sinks/base_sink.h>
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <nlohmann/json.hpp>
#include <semaphore>

#include "absl/time/clock.h"

namespace cutnode::service {
namespace {

using Json = nlohmann::ordered_json;

constexpr size_t kMostUnwrittenLines = 4096;
constexpr size_t kMostLoggedBytes = 200;

// Takes no lock of stdio's, which `exit` could wait for.
class StandardError final : public spdlog::sinks::base_sink<spdlog::details::null_mutex> {
 public:
  std::binary_semaphore flushed{0};

 private:
  void sink_it_(const spdlog::details::log_msg& message) override {
    std::string_view rest(message.payload.data(), message.payload.size());
    for (ssize_t written = 0; written >= 0 && !rest.empty();) {
      rest.remove_prefix(written);
      if (!rest.empty()) written = write(STDERR_FILENO, rest.data(), rest.size());
    }
  }
  void flush_() override { flushed.release(); }
};

struct Writer {
  std::shared_ptr<StandardError> sink = std::make_shared<StandardError>();
  std::shared_ptr<spdlog::details::thread_pool> thread =
      std::make_shared<spdlog::details::thread_pool>(kMostUnwrittenLines, 1);
  std::shared_ptr<spdlog::async_logger> logger = std::make_shared<spdlog::async_logger>(
      "", sink, thread, spdlog::async_overflow_policy::overrun_oldest);
};

LogLevel least_level = LogLevel::kOff;
Writer* writer = nullptr;  // Never destroyed, since its thread may be stuck on a full pipe.

Json NewLine(LogLevel level, std::string_view event) {
  Json line = Json::object();
  line.get_ref<Json::object_t&>().reserve(16);
  line["time"] = absl::FormatTime("%Y-%m-%dT%H:%M:%E6SZ", absl::Now(), absl::UTCTimeZone());
  line["level"] = kLogLevelNames[static_cast<size_t>(level)];
  line["event"] = event;
  return line;
}

// In ASCII, so that nothing a caller sends can reach a terminal as a control sequence.
void WriteLine(const Json& line) {
  const std::string text =
      line.dump(-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace) + "\n";
  writer->logger->log(spdlog::level::info, spdlog::string_view_t(text));
}

double ToMicrosecond(double seconds) { return std::round(seconds * 1e6) / 1e6; }

LogLevel LevelOf(const absl::Status& status) {
  if (absl::IsInternal(status)) return LogLevel::kError;
  const bool refused = absl::IsResourceExhausted(status) || absl::IsUnauthenticated(status);
  return refused ? LogLevel::kWarn : LogLevel::kInfo;
}

}  // namespace

void StartLog(LogLevel level) {
  if (level != LogLevel::kOff) writer = new Writer;
  least_level = level;
}

bool Logs(LogLevel level) { return level >= least_level; }

void Log(LogLevel level, std::string_view event, std::initializer_list<LogField> fields) {
  if (!Logs(level)) return;
  Json line = NewLine(level, event);
  for (const LogField& field : fields) {
    std::visit([&](auto value) { line[std::string(field.first)] = value; }, field.second);
  }
  WriteLine(line);
}

void LogCall(const CallRecord& call) {
  const LogLevel level = LevelOf(call.status);
  if (!Logs(level)) return;
  Json line = NewLine(level, "request");
  line["method"] = call.method;
  if (!call.protocol.empty()) line["protocol"] = call.protocol;
  line["peer"] = call.peer;
  if (!call.caller.empty()) line["caller"] = call.caller;
  line["code"] = absl::StatusCodeToString(call.status.code());
  if (!call.status.message().empty()) line["message"] = std::string(call.status.message());
  line["seconds"] = ToMicrosecond(call.seconds);
  line["request_bytes"] = call.request_bytes;
  if (call.queue_seconds) {
    line["queue_seconds"] = ToMicrosecond(*call.queue_seconds);
    line["priority"] = call.priority;
  }
  if (call.searches > 0) {
    line["searches"] = call.searches;
    line["nodes"] = call.nodes;
    line["game"] = call.game.substr(0, kMostLoggedBytes);
    line["position"] = call.position.substr(0, kMostLoggedBytes);
    line["stop_reason"] = kStopReasonNames[static_cast<size_t>(call.stop_reason)];
  }
  WriteLine(line);
}

void FlushLog() {
  if (writer == nullptr) return;
  writer->logger->flush();
  static_cast<void>(writer->sink->flushed.try_acquire_for(std::chrono::seconds(1)));
}

}  // namespace cutnode::service
