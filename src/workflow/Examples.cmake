# The example cases go into the program, so that `drsddp init` needs no installed file.
file(GLOB example_files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/configs/nz.yaml ${PROJECT_SOURCE_DIR}/data/nz/*
  ${PROJECT_SOURCE_DIR}/configs/monthly.yaml ${PROJECT_SOURCE_DIR}/data/monthly/*
  ${PROJECT_SOURCE_DIR}/configs/grid.yaml ${PROJECT_SOURCE_DIR}/data/grid/*
  ${PROJECT_SOURCE_DIR}/configs/two-reservoirs.yaml ${PROJECT_SOURCE_DIR}/data/two-reservoirs.yaml)
set(embedded_files "")
foreach(name IN LISTS example_files)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${name})
  file(READ ${PROJECT_SOURCE_DIR}/${name} text)
  string(APPEND embedded_files "{\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(CONFIGURE OUTPUT generated/embedded_files.inc CONTENT "@embedded_files@" @ONLY)
target_include_directories(drsddp_workflow SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
