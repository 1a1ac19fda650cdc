file(GLOB program_sources CONFIGURE_DEPENDS drsddp/*.cpp)
add_executable(drsddp ${program_sources})
drsddp_compile_settings(drsddp)
set_target_properties(drsddp PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(drsddp PRIVATE drsddp_workflow CLI11::CLI11 spdlog::spdlog)
set_source_files_properties(drsddp/arguments.cpp PROPERTIES
  COMPILE_DEFINITIONS DRSDDP_VERSION="${PROJECT_VERSION}")
# CLI11 is slow to optimise in full. But the linker gives the whole program this file's copies of
# std::string's functions, so they cannot be left unoptimised.
set_source_files_properties(drsddp/arguments.cpp PROPERTIES COMPILE_OPTIONS -Og)

if(DRSDDP_MPI)
  target_link_libraries(drsddp PRIVATE MPI::MPI_CXX)
  set_source_files_properties(drsddp/mpi_transport.cpp PROPERTIES COMPILE_DEFINITIONS DRSDDP_MPI)
endif()

# Every other folder here is a tool with a build file of its own.
file(GLOB tools CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(tool IN LISTS tools)
  cmake_path(GET tool PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
