find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
drsddp_compile_settings(test_support)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PRIVATE DRSDDP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC drsddp_base GTest::gmock GTest::gtest)

# drsddp_test(folder libraries...) makes the program <name>_test of the sources in tests/<folder>,
# and labels its tests <name>, which is the folder with _ for /.
function(drsddp_test folder)
  string(REPLACE "/" "_" name ${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name}_test ${sources})
  drsddp_compile_settings(${name}_test)
  # Optimising GoogleTest's macros takes longer than it saves.
  target_compile_options(${name}_test PRIVATE -O0)
  target_link_libraries(${name}_test PRIVATE test_support GTest::gtest_main ${ARGN})
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST PROPERTIES LABELS ${name} TIMEOUT 600)
endfunction()

drsddp_test(base drsddp_base)

drsddp_test(ambiguity drsddp_ambiguity drsddp_lp)

drsddp_test(lp drsddp_lp)

drsddp_test(sddp drsddp_sddp)

drsddp_test(hydro drsddp_hydro drsddp_sddp)

drsddp_test(study drsddp_study)

drsddp_test(io/text drsddp_io)

drsddp_test(io/jade drsddp_io)

drsddp_test(io/yaml drsddp_io)

drsddp_test(io/policy drsddp_io)

drsddp_test(io/results drsddp_io)

drsddp_test(io/report drsddp_io)

drsddp_test(reference drsddp_io)

drsddp_test(program drsddp_io)
