find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Boost REQUIRED COMPONENTS timer)
find_library(STOPT_LIBRARY stopt REQUIRED)
find_library(GENERS_LIBRARY geners REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(drsddp-benchmark ${sources})
drsddp_compile_settings(drsddp-benchmark)
# StOpt's headers hold OpenMP loops; it is measured on one thread.
target_compile_options(drsddp-benchmark PRIVATE -Wno-unknown-pragmas)
set_target_properties(drsddp-benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(drsddp-benchmark PRIVATE
  drsddp_workflow CLP::CLP Eigen3::Eigen Boost::timer ${STOPT_LIBRARY} ${GENERS_LIBRARY})

set(DRSDDP_HIGHS "" CACHE PATH "Where HiGHS is installed, to measure a loop on it too")
if(DRSDDP_HIGHS)
  find_library(highs_library highs PATHS ${DRSDDP_HIGHS}/lib NO_DEFAULT_PATH NO_CACHE REQUIRED)
  target_compile_definitions(drsddp-benchmark PRIVATE DRSDDP_WITH_HIGHS)
  target_include_directories(drsddp-benchmark SYSTEM PRIVATE ${DRSDDP_HIGHS}/include/highs)
  target_link_libraries(drsddp-benchmark PRIVATE ${highs_library})
  # conda-forge's build needs the newer C++ library that lies beside it, and is found at run time.
  target_link_options(drsddp-benchmark PRIVATE LINKER:--allow-shlib-undefined)
endif()
