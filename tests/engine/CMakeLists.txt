cutnode_test(engine_test
  SOURCES concurrency_test.cc generated_test.cc limited_test.cc plugin_test.cc ranking_test.cc
          request_test.cc signature_test.cc skill_test.cc
  DEPS cutnode_connect4 cutnode_engine cutnode_generated cutnode_oracle cutnode_plugin_examples
       cutnode_tree)
