# A project outside Polycert's tree, which uses the installed library.
cmake_minimum_required(VERSION 3.16)
project(hull LANGUAGES CXX)

find_package(Polycert 0.1 REQUIRED)
add_executable(hull hull.cpp)
target_link_libraries(hull PRIVATE Polycert::domains)
