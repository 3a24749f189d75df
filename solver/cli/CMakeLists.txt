find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS iostreams program_options)

add_executable(cledit_cli
  arguments.cpp
  inputs.cpp
  kernel_commands.cpp
  main.cpp
  outputs.cpp
  signals.cpp
  solve_command.cpp
  usage.cpp
  verify_command.cpp)
target_include_directories(cledit_cli PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(cledit_cli PRIVATE cledit cledit_io Boost::iostreams Boost::program_options)
set_target_properties(cledit_cli PROPERTIES OUTPUT_NAME cledit RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(CLEDIT_STATIC)
  target_link_options(cledit_cli PRIVATE -static)
endif()
