# The program, its manual page, the CMake package, and the Debian package of them all.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/cledit)
install(TARGETS cledit cledit_branching cledit_kernel cledit_verify EXPORT cledit-targets)
install(DIRECTORY solver/include/ TYPE INCLUDE)
install(EXPORT cledit-targets NAMESPACE cledit:: DESTINATION ${package_dir})
if(TARGET cledit_files)
  install(TARGETS cledit_files cledit_io EXPORT cledit-files-targets)
  install(EXPORT cledit-files-targets NAMESPACE cledit:: DESTINATION ${package_dir})
endif()
configure_package_config_file(cmake/cledit-config.cmake.in cledit-config.cmake INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(cledit-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/cledit-config.cmake ${PROJECT_BINARY_DIR}/cledit-config-version.cmake
        DESTINATION ${package_dir})

install(FILES CHANGELOG.md LICENSE README.md TYPE DOC)
install(FILES LICENSE-third-party TYPE DOC OPTIONAL) # scripts/release writes it.
install(DIRECTORY docs TYPE DOC PATTERN cledit.1 EXCLUDE)
if(CLEDIT_BUILD_CLI)
  install(TARGETS cledit_cli)
  install(FILES docs/cledit.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The cledit project" CACHE STRING "The maintainer of the Debian package")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS libboost-dev)
set(CPACK_PACKAGE_DESCRIPTION
    "Finds the cheapest edge insertions and deletions that leave disjoint cliques,\nand proves them cheapest.")
include(CPack)
