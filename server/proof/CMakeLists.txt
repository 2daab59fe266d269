cutnode_library(cutnode_checker SOURCES format.cc DEPS cutnode_rules)
