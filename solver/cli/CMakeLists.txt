cledit_layer(cledit_commands
  SOURCES
    commands/kernel.cpp
    commands/solve.cpp
    commands/sweep.cpp
    commands/verify.cpp
    inputs.cpp
    outputs.cpp
    parsing.cpp
    program.cpp
    question_arguments.cpp
    signals.cpp
    usage.cpp
    verdicts.cpp
  NEEDS cledit_files Boost::program_options)

add_executable(cledit_cli main.cpp)
if(NOT CLEDIT_SANITIZE)
  target_sources(cledit_cli PRIVATE huge_pages.cpp)
endif()
target_include_directories(cledit_cli PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(cledit_cli PRIVATE cledit_commands)
set_target_properties(cledit_cli PROPERTIES OUTPUT_NAME cledit RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(CLEDIT_STATIC)
  target_link_options(cledit_cli PRIVATE -static)
endif()
