cutnode_test(engine_test
  SOURCES concurrency_test.cc generated_test.cc plugin_test.cc request_test.cc signature_test.cc
  DEPS cutnode_engine cutnode_generated cutnode_oracle cutnode_plugin_examples)
