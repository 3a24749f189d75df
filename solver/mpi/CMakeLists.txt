set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(NOT MPI_FOUND)
  message(STATUS "MPI is not found, so cledit-mpi is left out")
  return()
endif()

add_executable(cledit-mpi main.cpp post.cpp ../cli/huge_pages.cpp)
target_include_directories(cledit-mpi PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(cledit-mpi PRIVATE cledit_commands MPI::MPI_CXX)
set_target_properties(cledit-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Only on request, so that no package depends on MPI.
install(TARGETS cledit-mpi COMPONENT mpi EXCLUDE_FROM_ALL)
