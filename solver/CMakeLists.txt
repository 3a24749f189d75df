cledit_layer(cledit_verify
  SOURCES
    verify/certificate_check.cpp
    verify/cluster_check.cpp
    verify/edit_check.cpp
    verify/packing_check.cpp
    verify/price_check.cpp
    verify/proof_graph.cpp
    verify/reduction_check.cpp
    verify/underpriced_set.cpp
  NEEDS cledit_kernel)

cledit_layer(cledit
  SOURCES
    api/problem.cpp
    api/solution.cpp
    api/solve.cpp
    api/sweep.cpp
    api/verify.cpp
    checkpoint.cpp
    kernelize.cpp
    pipeline.cpp
    questions/counted.cpp
    questions/optima.cpp
    schedule/agenda.cpp
    schedule/component.cpp
    schedule/crew.cpp
    schedule/machine.cpp
    schedule/policy.cpp
    schedule/ranks.cpp
    schedule/relay.cpp
    schedule/scheduler.cpp
    schedule/shelf.cpp
    schedule/state_format.cpp
    schedule/threads.cpp
  NEEDS cledit_branching cledit_verify)
add_library(cledit::cledit ALIAS cledit)
target_include_directories(cledit PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(cledit PUBLIC cxx_std_20)
target_compile_definitions(cledit PRIVATE CLEDIT_VERSION="${PROJECT_VERSION}")

if(CLEDIT_STANDARD_THREADS)
  target_compile_definitions(cledit PRIVATE CLEDIT_STANDARD_THREADS)
else()
  find_package(TBB 2021 QUIET)
  require_package(TBB_FOUND oneTBB libtbb-dev)
  target_link_libraries(cledit PRIVATE TBB::tbb)
endif()
