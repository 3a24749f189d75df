set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
include_directories(${PROJECT_SOURCE_DIR})

add_executable(cledit-micro micro.cpp)
target_link_libraries(cledit-micro PRIVATE cledit_branching benchmark::benchmark)

add_executable(cledit-generate generate.cpp)
target_link_libraries(cledit-generate PRIVATE cledit_io)

add_executable(cledit-trace trace.cpp)
target_link_libraries(cledit-trace PRIVATE cledit_commands)

add_executable(cledit-weights weights.cpp)
target_link_libraries(cledit-weights PRIVATE cledit_commands)

find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(CBC QUIET IMPORTED_TARGET cbc)
endif()
if(CBC_FOUND)
  add_executable(cledit-cbc cbc_baseline.cpp)
  target_link_libraries(cledit-cbc PRIVATE cledit_commands PkgConfig::CBC)
else()
  message(STATUS "Cbc is not found, so the ILP baseline is left out")
endif()
