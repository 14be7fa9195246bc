find_package(nlohmann_json 3 REQUIRED)
polycert_room(report polycert_engines polycert_horn fmt::fmt-header-only
              nlohmann_json::nlohmann_json)

# The web page with its style and scripts inside, as a string literal.
set(parts page/page.html page/style.css page/dom.js page/plot.js page/report.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${parts})
foreach(part ${parts})
  get_filename_component(name ${part} NAME_WE)
  file(READ ${part} ${name})
endforeach()
string(CONFIGURE "${page}" page @ONLY)
file(CONFIGURE OUTPUT page.inc CONTENT "R\"page(@page@)page\"" @ONLY)
target_include_directories(polycert_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
