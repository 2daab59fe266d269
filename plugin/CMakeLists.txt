# The header that games are written against. As a system header, it keeps C's names from the linter.
add_library(cutnode_plugin_header INTERFACE)
target_include_directories(cutnode_plugin_header SYSTEM INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})

# The examples see that header alone, and are built into plugins/, beside bin/.
foreach(game kalah mnk)
  add_library(${game} MODULE examples/${game}.c)
  set_target_properties(${game} PROPERTIES
    C_STANDARD 99 C_EXTENSIONS OFF PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plugins)
  target_include_directories(${game} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_options(${game} PRIVATE -Wpedantic -Wno-unused-parameter)
endforeach()

# For a test that loads the examples.
add_library(cutnode_plugin_examples INTERFACE)
add_dependencies(cutnode_plugin_examples kalah mnk)
target_compile_definitions(cutnode_plugin_examples
  INTERFACE CUTNODE_PLUGINS="${PROJECT_BINARY_DIR}/plugins")
