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
  drsddp_workflow PkgConfig::CLP Eigen3::Eigen Boost::timer ${STOPT_LIBRARY} ${GENERS_LIBRARY})
