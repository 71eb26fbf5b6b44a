find_package(CLI11 REQUIRED)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(polyakov_cli ${cli_sources})
add_executable(polyakov::cli ALIAS polyakov_cli)
set_target_properties(polyakov_cli PROPERTIES OUTPUT_NAME polyakov EXPORT_NAME cli)
target_link_libraries(polyakov_cli PRIVATE CLI11::CLI11)
# No time is spent here, and the optimiser is slow on CLI11 and JSON.
target_compile_options(polyakov_cli PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
set_source_files_properties(cli/dispatch.cpp PROPERTIES COMPILE_OPTIONS -O0)

# The program carries the published values with it.
set(published_file ${PROJECT_SOURCE_DIR}/data/published.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${published_file})
file(READ ${published_file} published)
file(CONFIGURE OUTPUT embedded/published.inc CONTENT "R\"json(@published@)json\"\n" @ONLY)
set_source_files_properties(cli/reproduce/published.cpp PROPERTIES
  INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/embedded)

file(GLOB_RECURSE benchmark_sources CONFIGURE_DEPENDS benchmark/*.cpp)
add_executable(polyakov_bench EXCLUDE_FROM_ALL ${benchmark_sources})
target_compile_definitions(polyakov_bench PRIVATE POLYAKOV_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

foreach(program polyakov_cli polyakov_bench)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(${program} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${program} PRIVATE polyakov polyakov_internal)
endforeach()
