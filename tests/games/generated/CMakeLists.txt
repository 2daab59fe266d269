cutnode_test(generated_test SOURCES model_test.cc spec_test.cc DEPS cutnode_generated)
