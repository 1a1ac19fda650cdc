cmake_minimum_required(VERSION 3.25)
project(inventory LANGUAGES CXX)

set(DRSDDP_GIT_URL "" CACHE STRING "Fetch drsddp from here instead of using an installed one")
set(DRSDDP_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")

if(DRSDDP_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(drsddp GIT_REPOSITORY ${DRSDDP_GIT_URL} GIT_TAG ${DRSDDP_GIT_TAG})
  FetchContent_MakeAvailable(drsddp)
else()
  find_package(drsddp 1 REQUIRED)
endif()

add_executable(inventory inventory.cpp)
target_link_libraries(inventory PRIVATE drsddp::drsddp)
