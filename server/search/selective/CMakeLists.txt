cutnode_library(cutnode_selective SOURCES mate_solver.cc selective_mtd.cc DEPS cutnode_search)
