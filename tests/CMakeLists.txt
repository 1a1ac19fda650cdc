include(GoogleTest)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
drsddp_compile_settings(test_support)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PRIVATE
  DRSDDP_SOURCE_DIR="${PROJECT_SOURCE_DIR}" DRSDDP_PROGRAM_PATH="${PROJECT_BINARY_DIR}/drsddp")
target_link_libraries(test_support PUBLIC drsddp_base GTest::gmock GTest::gtest)

# drsddp_test(name libraries...) makes the program <name>_test of the sources in tests/<name>, and
# labels its tests <name>.
function(drsddp_test name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name}_test ${sources})
  drsddp_compile_settings(${name}_test)
  # Optimising GoogleTest's macros takes longer than it saves, as does checking their arithmetic.
  target_compile_options(${name}_test PRIVATE -O0 -fno-sanitize=undefined)
  target_link_libraries(${name}_test PRIVATE test_support GTest::gtest_main ${ARGN})
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST PROPERTIES LABELS ${name} TIMEOUT 600)
endfunction()

drsddp_test(base drsddp_base)
drsddp_test(ambiguity drsddp_ambiguity drsddp_lp)
drsddp_test(lp drsddp_lp)
drsddp_test(sddp drsddp_sddp)
drsddp_test(components drsddp_study)
drsddp_test(inflows drsddp_inflows)
drsddp_test(study drsddp_study drsddp_synthetic)
drsddp_test(synthetic drsddp_synthetic drsddp_study)
drsddp_test(text drsddp_text)
drsddp_test(jade drsddp_workflow)
drsddp_test(newave drsddp_workflow)
drsddp_test(yaml drsddp_workflow nlohmann_json::nlohmann_json)
drsddp_test(store drsddp_workflow)
drsddp_test(results drsddp_results)
drsddp_test(report drsddp_report)
drsddp_test(workflow drsddp_workflow)
drsddp_test(planning drsddp_workflow)
drsddp_test(records drsddp_workflow)
drsddp_test(faults drsddp_workflow)
drsddp_test(reference drsddp_workflow)
drsddp_test(program drsddp_workflow drsddp_synthetic nlohmann_json::nlohmann_json)
add_dependencies(program_test drsddp drsddp-synthesize)
if(DRSDDP_MPI)
  target_compile_definitions(program_test PRIVATE DRSDDP_MPIEXEC="${MPIEXEC_EXECUTABLE}")
endif()

set(DRSDDP_INEWAVE_PYTHON python3 CACHE STRING "A Python that has inewave and PyYAML")
add_test(NAME SlowSecondReader.AgreesOnBothDecks COMMAND ${DRSDDP_INEWAVE_PYTHON} -B
         ${CMAKE_CURRENT_SOURCE_DIR}/newave/second_reader.py $<TARGET_FILE:drsddp>)
set_tests_properties(SlowSecondReader.AgreesOnBothDecks PROPERTIES
                     LABELS newave TIMEOUT 600 SKIP_RETURN_CODE 77)

add_subdirectory(fuzz)
