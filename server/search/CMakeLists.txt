cutnode_library(cutnode_search DEPS absl::statusor fmt::fmt Threads::Threads)
