# The target `programs`, what `cmake --install` installs, and the Debian package.

include(GNUInstallDirs)

set(programs cutnode cutnode-server cutnode-verify)
add_custom_target(programs DEPENDS ${programs} kalah mnk)

install(TARGETS ${programs})
install(DIRECTORY proto/cutnode DESTINATION ${CMAKE_INSTALL_DATADIR}/cutnode/proto)
install(DIRECTORY plugin/cutnode TYPE INCLUDE)
install(DIRECTORY plugin/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/cutnode/plugin)
install(TARGETS kalah mnk LIBRARY DESTINATION lib/cutnode/plugins)
install(FILES deploy/cutnode.service DESTINATION lib/systemd/system)

# Each program prints its own man page and completions, so they cannot fall behind its options.
function(install_generated program kind folder name)
  set(file ${PROJECT_BINARY_DIR}/generated/${program}.${kind})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/generated)
  install(CODE "execute_process(COMMAND \"$<TARGET_FILE:${program}>\" --generate ${kind}
    OUTPUT_FILE \"${file}\" COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${file} DESTINATION ${CMAKE_INSTALL_DATADIR}/${folder} RENAME ${name})
endfunction()
foreach(program IN LISTS programs)
  install_generated(${program} man man/man1 ${program}.1)
  install_generated(${program} bash bash-completion/completions ${program})
  install_generated(${program} zsh zsh/vendor-completions _${program})
  install_generated(${program} fish fish/vendor_completions.d ${program}.fish)
endforeach()

# The manual and the files that it links to keep the repository's layout, so that its links work.
install(FILES README.md TYPE DOC COMPONENT manual)
install(DIRECTORY docs deploy proto plugin TYPE DOC COMPONENT manual
  PATTERN CMakeLists.txt EXCLUDE PATTERN buf.yaml EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The cutnode project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "parallel game-tree solver, as a gRPC service")
set(CPACK_PACKAGE_DESCRIPTION
  "Solves positions of two-player games, and game trees, with parallel MTD(f).\n\
Holds the server, its command-line client, the API's .proto files and the header for plugins.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS graphviz)
include(CPack)
