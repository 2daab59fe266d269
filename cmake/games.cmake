# cutnode_add_games(FOLDER::FAMILY...)
#
# Adds the built-in games. FOLDER is below server/games/, and names a namespace and two libraries:
# cutnode_FOLDER, whose family.h has the type FAMILY, and cutnode_FOLDER_rules, which defines
# OpenRules as games/rules_view.h says.
function(cutnode_add_games)
  set_property(GLOBAL PROPERTY CUTNODE_GAMES ${ARGN})
  list(TRANSFORM ARGN REPLACE "::.*" "")
  foreach(folder IN LISTS ARGN)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# Defines engine/catalog.h's BuiltInListings in TARGET. Each game's search is compiled in a unit of
# its own, so games build in parallel and a change to one rebuilds no other.
function(cutnode_list_searches target)
  get_property(families GLOBAL PROPERTY CUTNODE_GAMES)
  foreach(family IN LISTS families)
    string(REGEX REPLACE "::.*" "" folder ${family})
    set(unit ${CMAKE_CURRENT_BINARY_DIR}/${folder}_listing.cc)
    file(CONFIGURE OUTPUT ${unit} @ONLY CONTENT [[
#include "engine/catalog.h"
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
#include "engine/catalog.h"

namespace cutnode {
@declarations@
std::vector<Listing> BuiltInListings() { return {@calls@}; }
}  // namespace cutnode
]])
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/listings.cc)
endfunction()

# Defines proof/checker/rules_list.h's BuiltInRules in TARGET.
function(cutnode_list_rules target)
  get_property(folders GLOBAL PROPERTY CUTNODE_GAMES)
  list(TRANSFORM folders REPLACE "::.*" "")
  foreach(folder IN LISTS folders)
    target_link_libraries(${target} PRIVATE cutnode_${folder}_rules)
    string(APPEND declarations "namespace ${folder} { RulesOpener OpenRules; }  // NOLINT\n")
    string(APPEND entries "{\"${folder}\", ${folder}::OpenRules}, ")
  endforeach()

  file(CONFIGURE OUTPUT built_in_rules.cc @ONLY CONTENT [[
#include "proof/checker/rules_list.h"

namespace cutnode {
@declarations@
std::map<std::string_view, RulesOpener*> proof::BuiltInRules() { return {@entries@}; }
}  // namespace cutnode
]])
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/built_in_rules.cc)
endfunction()
