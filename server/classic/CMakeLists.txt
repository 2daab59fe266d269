cutnode_library(cutnode_classic
  SOURCES alphabeta.cc inquiry.cc mt_sss_alive.cc pns.cc recorder.cc serial.cc solution_trees.cc
          sss.cc sss2.cc traced.cc tree_memory.cc walk.cc
  DEPS cutnode_search absl::flat_hash_map)
