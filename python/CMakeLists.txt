if(NOT Python_FOUND OR NOT pybind11_FOUND)
  message(STATUS "The Python package is left out: it needs python3-dev and pybind11-dev")
  return()
endif()

# The package is built in <build>/python/drsddp. It links no libpython, so any CPython of the same
# minor version can import it.
set(package ${CMAKE_CURRENT_BINARY_DIR}/drsddp)
file(GLOB bindings CONFIGURE_DEPENDS bindings/*.cpp)
Python_add_library(drsddp_python MODULE WITH_SOABI ${bindings})
drsddp_compile_settings(drsddp_python)
set_target_properties(drsddp_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden)
target_compile_definitions(drsddp_python PRIVATE DRSDDP_VERSION="${PROJECT_VERSION}")
# The bindings do little work, and take long to optimise.
target_compile_options(drsddp_python PRIVATE -O1)
target_link_libraries(drsddp_python PRIVATE drsddp_workflow pybind11::headers)
target_link_options(drsddp_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

file(GLOB sources CONFIGURE_DEPENDS drsddp/*.py drsddp/*.pyi drsddp/py.typed)
add_custom_target(drsddp_python_sources
  COMMAND ${CMAKE_COMMAND} -E make_directory ${package}
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${sources} ${package} VERBATIM)
add_dependencies(drsddp_python drsddp_python_sources)

# Debian's Python looks here under both /usr and /usr/local.
set(destination lib/python${Python_VERSION_MAJOR}.${Python_VERSION_MINOR}/dist-packages/drsddp)
if(SKBUILD)
  set(destination drsddp)
endif()
install(TARGETS drsddp_python DESTINATION ${destination})
install(FILES ${sources} DESTINATION ${destination})

if(DRSDDP_TESTS)
  add_test(NAME Python COMMAND Python::Interpreter -B -m pytest -q -rs -p no:cacheprovider
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(Python PROPERTIES LABELS python TIMEOUT 600 ENVIRONMENT
    "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};DRSDDP_PROGRAM=$<TARGET_FILE:drsddp>")
endif()
