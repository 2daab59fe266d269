# cutnode_library(NAME [HEADERS ...] [SOURCES ...] [DEPS ...])
#
# Makes the current folder a library. Its headers are included by their path below server/ or
# the project's root ("search/mt.h", "client/cli/console.h"). Each library has an include
# root of its own that links to its headers alone, so a header of a library that is not among
# DEPS cannot be found. Unless HEADERS lists them, the headers are all those of the folder and of
# the subfolders that hold its SOURCES.
function(cutnode_library name)
  cmake_parse_arguments(ARG "" "" "HEADERS;SOURCES;DEPS" ${ARGN})
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(REMOVE_RECURSE ${root})
  if(NOT ARG_HEADERS)
    set(patterns ${ARG_SOURCES})
    list(TRANSFORM patterns REPLACE "[^/]+$" "*.h")
    list(FILTER patterns EXCLUDE REGEX "^[/.]")
    list(REMOVE_DUPLICATES patterns)
    file(GLOB ARG_HEADERS CONFIGURE_DEPENDS *.h ${patterns})
  endif()
  file(MAKE_DIRECTORY ${root})
  foreach(header IN LISTS ARG_HEADERS)
    cmake_path(ABSOLUTE_PATH header NORMALIZE)
    file(RELATIVE_PATH link ${PROJECT_SOURCE_DIR} ${header})
    string(REGEX REPLACE "^server/" "" link ${link})
    cmake_path(GET link PARENT_PATH folder)
    file(MAKE_DIRECTORY ${root}/${folder})
    file(CREATE_LINK ${header} ${root}/${link} SYMBOLIC)
  endforeach()

  if(ARG_SOURCES)
    add_library(${name} STATIC ${ARG_SOURCES})
    set(scope PUBLIC)
  else()
    add_library(${name} INTERFACE)
    set(scope INTERFACE)
  endif()
  target_include_directories(${name} ${scope} ${root})
  target_link_libraries(${name} ${scope} ${ARG_DEPS})
endfunction()

# cutnode_loads_plugins(TARGET): for a program that does, and its parts that print.
#
# A plugin looks for symbols in its own libraries first. So the program must use their variables,
# such as std::cout, where they are, and not copies of its own, as it would without -fPIC.
function(cutnode_loads_plugins name)
  target_compile_options(${name} PRIVATE -fPIC)
endfunction()

# cutnode_test(NAME SOURCES ... DEPS ...): a GoogleTest program, which the target `unit_tests`
# builds, and ctest runs with the label NAME.
function(cutnode_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_compile_options(${name} PRIVATE -O1)
  target_link_libraries(${name} PRIVATE ${ARG_DEPS} GTest::gmock_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES LABELS ${name} TIMEOUT 300)
  if(NOT TARGET unit_tests)
    add_custom_target(unit_tests)
  endif()
  add_dependencies(unit_tests ${name})
endfunction()

# cutnode_embed(SOURCE MACRO FILE): gives SOURCE what it needs to .incbin FILE: its path as MACRO,
# and its size as MACRO_BYTES. ccache cannot see into .incbin, so the hash is defined too.
function(cutnode_embed source macro file)
  cmake_path(ABSOLUTE_PATH file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(SIZE ${file} bytes)
  file(SHA1 ${file} hash)
  set_property(SOURCE ${source} PROPERTY COMPILE_DEFINITIONS
    ${macro}="${file}" ${macro}_BYTES=${bytes} ${macro}_HASH=${hash})
endfunction()

# cutnode_embed_table(TARGET NAME FILE...): for several small files. TARGET's sources can include
# NAME, which has a line `{"file's name", {"its bytes", their number}},` for each.
function(cutnode_embed_table target name)
  set(lines "")
  foreach(file IN LISTS ARGN)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    cmake_path(GET file FILENAME key)
    file(SIZE ${file} bytes)
    file(READ ${file} hex HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
    string(APPEND lines "{\"${key}\", {\"${escaped}\", ${bytes}}},\n")
  endforeach()
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/embedded)
  file(CONFIGURE OUTPUT ${folder}/${name} CONTENT "@lines@" @ONLY)
  target_include_directories(${target} SYSTEM PRIVATE ${folder})
endfunction()
