# cutnode_list_games(TARGET FOLDER::FAMILY...)
#
# Defines engine/listing.h's BuiltInListings in TARGET. FAMILY is a type of games/FOLDER/family.h,
# in the namespace FOLDER and the library cutnode_FOLDER. Each game's search is compiled in a unit
# of its own, so games build in parallel and a change to one rebuilds no other.
function(cutnode_list_games target)
  foreach(family IN LISTS ARGN)
    string(REGEX REPLACE "::.*" "" folder ${family})
    set(unit ${CMAKE_CURRENT_BINARY_DIR}/${folder}_listing.cc)
    file(CONFIGURE OUTPUT ${unit} @ONLY CONTENT [[
#include "engine/listing.h"
#include "games/@folder@/family.h"

namespace cutnode::@folder@ {
Listing List() { return ListingOf<@family@>(); }  // NOLINT(misc-use-internal-linkage)
}  // namespace cutnode::@folder@
]])
    target_sources(${target} PRIVATE ${unit})
    set_source_files_properties(${unit} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    target_link_libraries(${target} PRIVATE cutnode_${folder})
    string(APPEND declarations "namespace ${folder} { Listing List(); }  // NOLINT\n")
    string(APPEND calls "${folder}::List(), ")
  endforeach()

  file(CONFIGURE OUTPUT listings.cc @ONLY CONTENT [[
#include "engine/listing.h"

namespace cutnode {
@declarations@
std::vector<Listing> BuiltInListings() { return {@calls@}; }
}  // namespace cutnode
]])
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/listings.cc)
endfunction()
