# Has every C++ target read the commonest library headers from one precompiled copy.
# That needs the same flags in all of them, as CUTNODE_OPTIMIZE gives.
# The release build has none, and so shows an include that is missing.

add_compile_options(-fPIC -pthread)
add_compile_definitions(FMT_SHARED)

file(CONFIGURE OUTPUT precompiled.cc CONTENT "")
add_library(cutnode_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cc)
set_target_properties(cutnode_precompiled PROPERTIES UNITY_BUILD OFF)
target_precompile_headers(cutnode_precompiled PRIVATE
  <algorithm> <atomic> <charconv> <chrono> <cmath> <condition_variable> <deque> <filesystem>
  <fstream> <functional> <map> <memory> <optional> <random> <ranges> <set> <span> <string> <thread>
  <variant> <vector> <fmt/format.h> <absl/container/flat_hash_map.h> <absl/status/statusor.h>
  <absl/strings/str_join.h> <absl/strings/str_split.h>)

function(cutnode_precompile folder)
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(type MATCHES "STATIC_LIBRARY|EXECUTABLE")
      target_precompile_headers(${target} REUSE_FROM cutnode_precompiled)
    endif()
  endforeach()
  get_directory_property(subfolders DIRECTORY ${folder} SUBDIRECTORIES)
  foreach(subfolder IN LISTS subfolders)
    cutnode_precompile(${subfolder})
  endforeach()
endfunction()

cmake_language(DEFER CALL cutnode_precompile ${PROJECT_SOURCE_DIR})
