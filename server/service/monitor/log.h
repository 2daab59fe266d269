// The server's log: one JSON object a line, on standard error. Thread-safe.
//
// A thread of its own writes it, so a slow reader of the log loses lines and holds up no call.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>
#include <variant>

#include "service/monitor/record.h"

namespace cutnode::service {

enum class LogLevel : uint8_t { kInfo, kWarn, kError, kOff };
inline constexpr std::array<std::string_view, 4> kLogLevelNames = {"info", "warn", "error", "off"};

using LogField = std::pair<std::string_view, std::variant<std::string_view, uint64_t>>;

// Call once, before any other thread logs. Until then the log is off.
void StartLog(LogLevel level);
bool Logs(LogLevel level);
void Log(LogLevel level, std::string_view event, std::initializer_list<LogField> fields = {});
void LogCall(const CallRecord& call);
// Waits until all is written, but no longer than a second.
void FlushLog();

}  // namespace cutnode::service
