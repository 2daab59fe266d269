cutnode_library(cutnode_handlers
  SOURCES call_task.cc envelope.cc exchange.cc methods.cc prove.cc requests.cc results.cc
          reviews.cc searches.cc
  DEPS cutnode_engine cutnode_monitor cutnode_proto cutnode_service_core cutnode_service_host)
target_compile_options(cutnode_handlers PRIVATE -O2)
