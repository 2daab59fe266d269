// gRPC's health and reflection services.
//
// gRPC has both built in, but there they read whatever they are sent, outside the memory budget,
// and reflection cannot describe health.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace cutnode::service {

inline constexpr std::string_view kHealthCheckPath = "/grpc.health.v1.Health/Check";
inline constexpr std::string_view kHealthWatchPath = "/grpc.health.v1.Health/Watch";
inline constexpr std::string_view kReflectionPath =
    "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";

// Their requests hold little more than a name.
inline constexpr size_t kMostStandardRequestBytes = 4096;

// NotFound if a health request names a service that is not here.
absl::Status ReadHealthRequest(const std::string& request);
std::string HealthResponse(bool serving);
std::string UnknownServiceResponse();

absl::StatusOr<std::string> AnswerReflection(const std::string& request);

}  // namespace cutnode::service
