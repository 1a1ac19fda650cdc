# Finds what the build needs. All that is missing is named at once, with the packages to install.

set(missing_names "")
set(missing_on_debian "")
set(missing_on_conda "")

macro(drsddp_need found name debian_package conda_package)
  if(NOT ${found})
    list(APPEND missing_names "${name}")
    list(APPEND missing_on_debian ${debian_package})
    list(APPEND missing_on_conda ${conda_package})
  endif()
endmacro()

# The lines are indented, as CMake would otherwise wrap them and break a command in two.
function(drsddp_stop_if_missing)
  if(NOT missing_names)
    return()
  endif()
  list(JOIN missing_names ", " names)
  list(JOIN missing_on_debian " " on_debian)
  list(JOIN missing_on_conda " " on_conda)
  set(text "  drsddp cannot be built without: ${names}.\n"
           "  On Debian or Ubuntu:  sudo apt-get install ${on_debian}\n")
  if(on_conda)
    list(APPEND text "  From conda-forge:  micromamba install ${on_conda}\n")
  endif()
  if(libjs-chart.js IN_LIST missing_on_debian)
    list(APPEND text "  Or set DRSDDP_CHART_JS to chart.umd.js from the npm package chart.js.\n")
  endif()
  message(FATAL_ERROR ${text} "  docs/install.md has the details.")
endfunction()

include(CheckLanguage)
check_language(CXX)
drsddp_need(CMAKE_CXX_COMPILER "a C++ compiler" g++ cxx-compiler)
if(missing_names)
  unset(CMAKE_CXX_COMPILER CACHE)  # So that the next run looks again.
endif()
drsddp_stop_if_missing()
enable_language(CXX)

find_package(Threads REQUIRED)
include(${PROJECT_SOURCE_DIR}/packaging/FindCLP.cmake)
drsddp_need(CLP_FOUND CLP "coinor-libclp-dev coinor-libcoinutils-dev" coin-or-clp)

if(DRSDDP_PROGRAM)
  find_package(yaml-cpp QUIET)
  drsddp_need(yaml-cpp_FOUND yaml-cpp libyaml-cpp-dev yaml-cpp)
  # Version 0.7 has the target without its namespace.
  if(TARGET yaml-cpp AND NOT TARGET yaml-cpp::yaml-cpp)
    add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
  endif()
  find_package(nlohmann_json QUIET)
  drsddp_need(nlohmann_json_FOUND nlohmann-json nlohmann-json3-dev nlohmann_json)
  find_package(CLI11 QUIET)
  drsddp_need(CLI11_FOUND CLI11 libcli11-dev cli11)
  find_package(spdlog QUIET)
  drsddp_need(spdlog_FOUND spdlog libspdlog-dev spdlog)
  find_path(UTF8PROC_INCLUDE_DIR utf8proc.h)
  find_library(UTF8PROC_LIBRARY utf8proc)
  drsddp_need(UTF8PROC_INCLUDE_DIR utf8proc libutf8proc-dev libutf8proc)
  # iconv is in the C library, but a prefix such as conda's may hold GNU's, whose header then wins.
  find_library(ICONV_LIBRARY iconv)
  # Chart.js 4 has the first two names, and Chart.js 3 the last. Its chart.js is no plain script.
  find_file(DRSDDP_CHART_JS NAMES chart.umd.min.js chart.umd.js chart.min.js
    PATHS /usr/share /usr/local/lib /usr/lib
    PATH_SUFFIXES javascript/chart.js nodejs/chart.js/dist node_modules/chart.js/dist
    NO_CMAKE_FIND_ROOT_PATH DOC "Chart.js 3 or 4, as one script")
  drsddp_need(DRSDDP_CHART_JS Chart.js libjs-chart.js "")
endif()

if(DRSDDP_PROGRAM AND DRSDDP_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
  drsddp_need(MPI_CXX_FOUND MPI libopenmpi-dev openmpi)
endif()

if(DRSDDP_PROGRAM AND DRSDDP_PYTHON)
  # The system's Python is the one that has the system's pandas and suits its pybind11.
  if(NOT Python_EXECUTABLE AND NOT Python_ROOT_DIR AND EXISTS /usr/bin/python3)
    set(Python_EXECUTABLE /usr/bin/python3)
  endif()
  find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
  set(PYBIND11_NOPYTHON ON)  # Its headers are all that is used.
  find_package(pybind11 2.10 QUIET CONFIG)
  if(NOT DRSDDP_PYTHON STREQUAL AUTO)
    drsddp_need(Python_FOUND "the headers of Python 3.10 or later" python3-dev python)
    drsddp_need(pybind11_FOUND pybind11 pybind11-dev pybind11)
  endif()
endif()

if(DRSDDP_TESTS)
  find_package(GTest QUIET)
  drsddp_need(GTest_FOUND GoogleTest "libgtest-dev libgmock-dev" "gtest gmock")
endif()

drsddp_stop_if_missing()
