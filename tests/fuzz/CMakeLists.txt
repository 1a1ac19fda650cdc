add_library(fuzz_targets STATIC targets.cpp)
drsddp_compile_settings(fuzz_targets)
target_link_libraries(fuzz_targets PUBLIC drsddp_workflow test_support)

add_executable(fuzz_test mutation_test.cpp)
drsddp_compile_settings(fuzz_test)
target_link_libraries(fuzz_test PRIVATE fuzz_targets GTest::gtest_main)
gtest_discover_tests(fuzz_test DISCOVERY_MODE PRE_TEST PROPERTIES LABELS fuzz TIMEOUT 600)

# The coverage-guided fuzzer, for a Clang build made as docs/files.md shows.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(fuzzer libfuzzer.cpp)
  drsddp_compile_settings(fuzzer)
  target_link_libraries(fuzzer PRIVATE fuzz_targets)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
