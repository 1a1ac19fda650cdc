add_executable(drsddp-synthesize main.cpp)
drsddp_compile_settings(drsddp-synthesize)
set_target_properties(drsddp-synthesize PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(drsddp-synthesize PRIVATE drsddp_synthetic drsddp_yaml CLI11::CLI11)
# Optimising CLI11 takes longer than it will ever save.
target_compile_options(drsddp-synthesize PRIVATE -O0)
