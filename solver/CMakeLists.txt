file(GLOB sources CONFIGURE_DEPENDS verify/*.cpp)
cledit_layer(cledit_verify SOURCES ${sources} NEEDS cledit_kernel)

file(GLOB sources CONFIGURE_DEPENDS *.cpp api/*.cpp far_pairs/*.cpp questions/*.cpp schedule/*.cpp)
cledit_layer(cledit SOURCES ${sources} NEEDS cledit_branching cledit_verify)
add_library(cledit::cledit ALIAS cledit)
target_include_directories(cledit PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(cledit PUBLIC cxx_std_20)
target_compile_definitions(cledit PRIVATE CLEDIT_VERSION="${PROJECT_VERSION}")
