find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CLP REQUIRED IMPORTED_TARGET GLOBAL clp)

drsddp_module(base)
target_link_libraries(drsddp_base PUBLIC Threads::Threads)
drsddp_module(model base)
drsddp_module(ambiguity base)
drsddp_module(lp base)
target_link_libraries(drsddp_lp PRIVATE PkgConfig::CLP)
# Lets the loops marked `omp simd` be vectorised. Neither flag changes a result.
target_compile_options(drsddp_lp PRIVATE -fopenmp-simd -fno-trapping-math)
drsddp_module(sddp base model ambiguity lp)

if(DRSDDP_PROGRAM)
  drsddp_module(hydro base model)
  drsddp_module(study sddp hydro)
  add_subdirectory(io)
endif()
