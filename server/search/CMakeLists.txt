cutnode_library(cutnode_search
  SOURCES gamma_schedule.cc mtd.cc offers.cc pages.cc pool.cc result.cc solver.cc solver_mates.cc
          split_point.cc table.cc team.cc worker.cc
  DEPS absl::function_ref absl::statusor fmt::fmt Threads::Threads)
