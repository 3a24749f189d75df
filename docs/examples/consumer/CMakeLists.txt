cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(CLEDIT_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(cledit GIT_REPOSITORY ${CLEDIT_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(cledit)
else()
  find_package(cledit 1.0 REQUIRED OPTIONAL_COMPONENTS files)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE cledit::cledit)

if(TARGET cledit::files)
  add_executable(check check.cpp)
  target_link_libraries(check PRIVATE cledit::files)
endif()
