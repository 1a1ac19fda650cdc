# Finds COIN-OR's LP solver, and gives the target CLP::CLP. pkg-config supplies hints alone, because
# conda-forge's files for it cannot be read, and Debian's name libraries that it does not install.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  execute_process(COMMAND ${PKG_CONFIG_EXECUTABLE} --variable=prefix clp
    OUTPUT_VARIABLE clp_hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
find_path(CLP_INCLUDE_DIR ClpSimplex.hpp HINTS ${clp_hint}
  PATH_SUFFIXES coin coin-or include/coin include/coin-or)
find_library(CLP_LIBRARY Clp HINTS ${clp_hint} PATH_SUFFIXES lib)
find_library(CLP_UTILS_LIBRARY CoinUtils HINTS ${clp_hint} PATH_SUFFIXES lib)

set(CLP_FOUND FALSE)
if(CLP_INCLUDE_DIR AND CLP_LIBRARY AND CLP_UTILS_LIBRARY)
  set(CLP_FOUND TRUE)
endif()
if(CLP_FOUND AND NOT TARGET CLP::CLP)
  add_library(CLP::CLP INTERFACE IMPORTED GLOBAL)
  target_include_directories(CLP::CLP INTERFACE ${CLP_INCLUDE_DIR})
  target_link_libraries(CLP::CLP INTERFACE ${CLP_LIBRARY} ${CLP_UTILS_LIBRARY})
endif()
