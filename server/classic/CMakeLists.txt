cutnode_library(cutnode_classic
  SOURCES alphabeta.cc inquiry.cc mt_sss_alive.cc pns.cc trace/recorder.cc serial.cc
          trace/solution_trees.cc sss.cc sss2.cc trace/traced.cc tree_memory.cc walk.cc
  DEPS cutnode_search absl::flat_hash_map)
