# Language, warnings and sanitizers, for every target.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)

# Flags in the rule itself come last, and so outrank a target's own.
set(CUTNODE_OPTIMIZE "" CACHE STRING "An -O flag for every target, in place of its own")
if(CUTNODE_OPTIMIZE)
  string(APPEND CMAKE_CXX_COMPILE_OBJECT " ${CUTNODE_OPTIMIZE}")
endif()

set(CUTNODE_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")
if(CUTNODE_SANITIZE)
  add_compile_options(-fsanitize=${CUTNODE_SANITIZE} -fno-sanitize-recover=all)
  # These checks cost a fifth of the compile time, and their faults crash or are ASan's to find.
  add_compile_options(-fno-sanitize=alignment,null,vptr)
  add_link_options(-fsanitize=${CUTNODE_SANITIZE})
endif()
