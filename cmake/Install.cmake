# The engine as one target, with one name whether it is fetched or found.
add_library(drsddp_engine INTERFACE)
add_library(drsddp::drsddp ALIAS drsddp_engine)
set_target_properties(drsddp_engine PROPERTIES EXPORT_NAME drsddp)
target_link_libraries(drsddp_engine INTERFACE drsddp_sddp)

# A project that fetches this one should not find our files in its own install.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

# A wheel holds the Python package and the program alone.
if(SKBUILD)
  install(TARGETS drsddp DESTINATION drsddp_command)
  install(FILES python/drsddp_command/__init__.py DESTINATION drsddp_command)
  return()
endif()

install(TARGETS drsddp_engine drsddp_base drsddp_model drsddp_ambiguity drsddp_lp drsddp_sddp
        EXPORT drsddp-targets)
install(DIRECTORY include/drsddp TYPE INCLUDE)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(drsddp-config-version.cmake COMPATIBILITY SameMajorVersion)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/drsddp)
install(EXPORT drsddp-targets NAMESPACE drsddp:: DESTINATION ${package_dir})
install(FILES packaging/drsddp-config.cmake packaging/FindCLP.cmake
        ${PROJECT_BINARY_DIR}/drsddp-config-version.cmake DESTINATION ${package_dir})

set(examples_dir ${CMAKE_INSTALL_DATADIR}/drsddp/examples)
install(DIRECTORY examples/ DESTINATION ${examples_dir} PATTERN __pycache__ EXCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

if(NOT DRSDDP_PROGRAM)
  return()
endif()

install(TARGETS drsddp)
install(DIRECTORY configs data DESTINATION ${examples_dir} PATTERN schemas EXCLUDE)
install(DIRECTORY data/schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/drsddp)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES packaging/drsddp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/drsddp.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME drsddp)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The drsddp authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only a program that links the engine needs these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "coinor-libclp-dev, cmake")
if(TARGET drsddp_python)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3, python3-pandas, python3-matplotlib")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/packaging/prerm)
endif()
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Trains and simulates release policies for hydrothermal power systems,
and reads DOASA and JADE data folders. Includes the engine as a C++ library.")
include(CPack)
