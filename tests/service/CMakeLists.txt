cutnode_test(service_test
  SOURCES access_test.cc capacity_test.cc memory_budget_test.cc outbox_test.cc scheduler_test.cc
          scheduler_stress_test.cc time_test.cc
  DEPS cutnode_service_core cutnode_service_host)
