cutnode_test(common_test SOURCES units_test.cc DEPS cutnode_common)
