find_package(yaml-cpp REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)

drsddp_module(io study)
target_link_libraries(drsddp_io PRIVATE yaml-cpp nlohmann_json::nlohmann_json PkgConfig::UTF8PROC)
