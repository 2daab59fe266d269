# All of the service that knows neither gRPC nor protobuf, and so can run under ThreadSanitizer.
find_package(OpenSSL REQUIRED COMPONENTS Crypto)

cutnode_library(cutnode_service_core
  SOURCES address.cc capacity.cc files.cc memory_budget.cc outbox.cc overload.cc scheduler.cc
          sizing.cc thread_group.cc time_limits.cc timer.cc tokens.cc turn.cc
  DEPS cutnode_common cutnode_games absl::cord)
target_link_libraries(cutnode_service_core PRIVATE OpenSSL::Crypto)
