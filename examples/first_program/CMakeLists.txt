cmake_minimum_required(VERSION 3.22)
project(first_program CXX)

find_package(matchrun REQUIRED)
add_executable(first_program main.cpp)
target_link_libraries(first_program PRIVATE matchrun::matchrun)
