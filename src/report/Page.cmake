# Puts the report's template, style and scripts, and Chart.js with its licence notice, into the
# program, so that neither it nor the pages that it writes need any other file.
function(drsddp_embed_report_page target)
  set(page_dir ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/page)
  set(script_files format.js widgets.js charts.js plants.js audit.js costs.js simulation.js water.js
    inflows.js training.js shortage.js revenues.js grid.js outlook.js compared.js sweep.js
    cases.js main.js)
  list(TRANSFORM script_files PREPEND ${page_dir}/)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
    ${page_dir}/page.html ${page_dir}/page.css ${script_files} ${DRSDDP_CHART_JS})

  file(READ ${page_dir}/page.html page)
  file(READ ${page_dir}/page.css STYLE)
  file(READ ${DRSDDP_CHART_JS} CHART_JS)
  set(SCRIPTS "")
  foreach(script_file IN LISTS script_files)
    file(READ ${script_file} script)
    string(APPEND SCRIPTS "${script}\n")
  endforeach()
  # The data goes between two string constants.
  set(DATA ")page\";\nconstexpr const char* kPageAfterData = R\"page(")
  string(CONFIGURE "${page}" page @ONLY)
  file(CONFIGURE OUTPUT report/generated/report_page.inc @ONLY
    CONTENT "constexpr const char* kPageBeforeData = R\"page(@page@)page\";\n")
  target_include_directories(${target} SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/report/generated)
endfunction()
