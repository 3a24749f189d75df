file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
cledit_layer(cledit_branching SOURCES ${sources} NEEDS cledit_kernel)
