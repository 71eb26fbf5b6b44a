# A project that takes polyakov in with FetchContent, and stops if that changes its own settings.
cmake_minimum_required(VERSION 3.25)
project(parent CXX)

set(settings CMAKE_BUILD_TYPE CMAKE_CXX_FLAGS CMAKE_CXX_FLAGS_RELEASE CMAKE_CXX_STANDARD
    CMAKE_UNITY_BUILD CMAKE_POSITION_INDEPENDENT_CODE CMAKE_EXPORT_COMPILE_COMMANDS
    CMAKE_INSTALL_RPATH BUILD_SHARED_LIBS GSL_FOUND CPACK_GENERATOR)
foreach(setting IN LISTS settings)
  set(before_${setting} "${${setting}}")
endforeach()

include(FetchContent)
FetchContent_Declare(polyakov SOURCE_DIR ${CMAKE_CURRENT_SOURCE_DIR}/../../..)
FetchContent_MakeAvailable(polyakov)

foreach(setting IN LISTS settings)
  if(NOT "${${setting}}" STREQUAL "${before_${setting}}")
    message(FATAL_ERROR "polyakov changed ${setting}")
  endif()
endforeach()
if(TARGET test_support)
  message(FATAL_ERROR "polyakov added its tests")
endif()

add_executable(deconfinement ${polyakov_SOURCE_DIR}/docs/example/deconfinement.cpp)
target_link_libraries(deconfinement PRIVATE polyakov::polyakov)
file(GENERATE OUTPUT inherited_flags.txt CONTENT
     "$<TARGET_PROPERTY:deconfinement,COMPILE_OPTIONS>$<TARGET_PROPERTY:deconfinement,COMPILE_DEFINITIONS>")
