cutnode_library(cutnode_search
  SOURCES gamma_schedule.cc mtd.cc planner.cc solver.cc parallel/pool.cc parallel/split_point.cc
          parallel/team.cc parallel/worker.cc table/huge_pages.cc table/table.cc
  DEPS cutnode_common absl::cleanup absl::function_ref absl::statusor fmt::fmt Threads::Threads)

# A library of its own, so that the generic search cannot include it.
add_subdirectory(selective)
