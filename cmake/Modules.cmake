# The compiler settings of every target. Fused multiply-add is off so that every CPU gives the
# same bits.
function(drsddp_compile_settings target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF CXX_SCAN_FOR_MODULES OFF
    UNITY_BUILD_BATCH_SIZE 0 POSITION_INDEPENDENT_CODE ON)
  # Public headers are "drsddp/module/name.hpp", and the rest "module/name.hpp".
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -ffp-contract=off
    # Position-independent code may otherwise not inline a module's own functions.
    -fno-semantic-interposition
    # GCC 12 reports overlaps that do not exist in std::string concatenation (GCC bug 105329).
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    $<$<BOOL:${DRSDDP_WERROR}>:-Werror>)
endfunction()

# drsddp_module(name [modules it may include...]) makes a library of the sources in src/<name>.
function(drsddp_module name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  add_library(drsddp_${name} STATIC ${sources})
  add_library(drsddp::${name} ALIAS drsddp_${name})
  set_target_properties(drsddp_${name} PROPERTIES EXPORT_NAME ${name})
  drsddp_compile_settings(drsddp_${name})
  target_include_directories(drsddp_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  list(TRANSFORM ARGN PREPEND drsddp_)
  target_link_libraries(drsddp_${name} PUBLIC ${ARGN})
endfunction()
