cledit_layer(cledit_test_support
  SOURCES fuzz/targets.cpp support/brute_force.cpp support/random_problem.cpp
  NEEDS cledit_files)
include_directories(${PROJECT_SOURCE_DIR})
link_libraries(cledit_test_support)

if(CLEDIT_BUILD_FUZZERS)
  file(GLOB targets RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus fuzz/corpus/*)
  foreach(target IN LISTS targets)
    add_executable(fuzz-${target} fuzz/fuzzer.cpp)
    target_compile_definitions(fuzz-${target} PRIVATE CLEDIT_FUZZ_TARGET="${target}")
    target_link_options(fuzz-${target} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()

if(CLEDIT_BUILD_TESTS)
  include(GoogleTest)
  set(CLEDIT_DATA_DIR ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH "Public instances; their tests skip without them")

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
  add_executable(cledit-tests ${sources} support/memory_cap.cpp support/shell.cpp)
  target_link_libraries(cledit-tests PRIVATE GTest::gmock_main nlohmann_json::nlohmann_json)
  # The time goes to the solver and the brute force, so optimising the tests themselves only slows the build.
  target_compile_options(cledit-tests PRIVATE -O0)
  target_compile_definitions(cledit-tests PRIVATE
    CLEDIT_BUILD_DIR="${PROJECT_BINARY_DIR}"
    CLEDIT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    CLEDIT_DATA_DIR="${CLEDIT_DATA_DIR}"
    CLEDIT_SANITIZERS="${CLEDIT_SANITIZE}")
  add_library(cledit-faults MODULE support/faults.cpp)
  set_target_properties(cledit-faults PROPERTIES LINK_LIBRARIES "${CMAKE_DL_LIBS}")
  add_dependencies(cledit-tests cledit_cli cledit-faults)
  gtest_discover_tests(cledit-tests DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)
  if(NOT CLEDIT_SANITIZE)
    add_test(NAME Package.InstallsAndServesAConsumer
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package_test.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  endif()
  if(CLEDIT_BUILD_PYTHON)
    foreach(folder forgery python io/interchange)
      add_test(NAME Pytest.${folder} COMMAND ${Python_EXECUTABLE} -m pytest -q tests/${folder}
               WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
      # They take longest, so they start first.
      set_tests_properties(Pytest.${folder} PROPERTIES TIMEOUT 600 COST 100
        ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/scripts;CLEDIT=${PROJECT_BINARY_DIR}/cledit")
    endforeach()
  endif()

  add_executable(cledit-stress stress.cpp)
endif()
