cmake_minimum_required(VERSION 3.18)
project(check LANGUAGES C)

find_package(delbench 0.1 REQUIRED)
add_executable(check check.c)
target_link_libraries(check PRIVATE delbench::delbench)
