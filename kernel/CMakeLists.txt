file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
cledit_layer(cledit_kernel SOURCES ${sources} NEEDS Boost::headers Threads::Threads)
