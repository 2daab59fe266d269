# Admission, deadlines and memory. It knows no transport, and so can run under ThreadSanitizer.
cutnode_library(cutnode_service_core
  SOURCES health.cc memory_budget.cc outbox.cc overload.cc scheduler.cc time_limits.cc timer.cc
  DEPS cutnode_common cutnode_search absl::cord)
