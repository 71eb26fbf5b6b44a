cmake_minimum_required(VERSION 3.25)
project(polyakov VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Effective Polyakov-loop actions of SU(3) lattice gauge theory")

option(POLYAKOV_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(POLYAKOV_WERROR "Treat warnings as errors" OFF)
option(POLYAKOV_UNITY "Compile each layer as one unit: a faster first build" ON)
set(POLYAKOV_MPI AUTO CACHE STRING "Use MPI: ON, OFF, or AUTO for where it is installed")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD ${POLYAKOV_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

find_package(PkgConfig REQUIRED)
pkg_check_modules(GINAC REQUIRED IMPORTED_TARGET ginac)
pkg_check_modules(GSL REQUIRED IMPORTED_TARGET gsl)
pkg_check_modules(HWY REQUIRED IMPORTED_TARGET libhwy)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(HDF5 REQUIRED COMPONENTS C)
set(MPI_CXX_SKIP_MPICXX ON)  # only the C interface
if(POLYAKOV_MPI STREQUAL "AUTO")
  find_package(MPI COMPONENTS CXX)
elseif(POLYAKOV_MPI)
  find_package(MPI REQUIRED COMPONENTS CXX)
endif()

# Flags and dependencies of the project's own code; none of them reaches a user of the library.
add_library(polyakov_internal INTERFACE)
target_include_directories(polyakov_internal INTERFACE include src)
target_compile_definitions(polyakov_internal INTERFACE EIGEN_DONT_PARALLELIZE)
target_compile_options(polyakov_internal INTERFACE
  -Wall -Wextra -Wshadow -fno-math-errno -fno-semantic-interposition
  $<$<BOOL:${POLYAKOV_WERROR}>:-Werror>)
target_link_libraries(polyakov_internal INTERFACE
  PkgConfig::GINAC PkgConfig::GSL PkgConfig::HWY Eigen3::Eigen fmt::fmt
  nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus OpenMP::OpenMP_CXX HDF5::HDF5)
if(POLYAKOV_MPI AND MPI_CXX_FOUND)
  target_compile_definitions(polyakov_internal INTERFACE POLYAKOV_HAVE_MPI)
  target_link_libraries(polyakov_internal INTERFACE MPI::MPI_CXX)
endif()

add_library(polyakov SHARED)
add_library(polyakov::polyakov ALIAS polyakov)
target_include_directories(polyakov PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(polyakov PUBLIC cxx_std_20)
target_link_libraries(polyakov PRIVATE $<BUILD_INTERFACE:polyakov_internal>)

# One object library for each folder of src/.
file(GLOB layers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/src src/*)
foreach(layer IN LISTS layers)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${layer}/*.cpp)
  if(sources)
    add_library(polyakov_${layer} OBJECT ${sources})
    target_link_libraries(polyakov_${layer} PRIVATE polyakov_internal)
    target_sources(polyakov PRIVATE $<TARGET_OBJECTS:polyakov_${layer}>)
  endif()
endforeach()
target_compile_definitions(polyakov_support PRIVATE POLYAKOV_VERSION="${PROJECT_VERSION}")

# Highway includes these files once for each vector target, so they cannot share a unit.
file(GLOB_RECURSE vector_sources CONFIGURE_DEPENDS src/*_simd.cpp)
set_source_files_properties(${vector_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(tools)

if(POLYAKOV_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
