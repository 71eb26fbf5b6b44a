cmake_minimum_required(VERSION 3.25)
project(deconfinement CXX)

find_package(polyakov 0.1 REQUIRED)

add_executable(deconfinement deconfinement.cpp)
target_link_libraries(deconfinement PRIVATE polyakov::polyakov)
