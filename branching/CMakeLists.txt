cledit_layer(cledit_branching
  SOURCES
    bounds/ascent.cpp
    bounds/dense_separator.cpp
    bounds/disjoint_packing.cpp
    bounds/disjoint_stars.cpp
    bounds/fractional_packing.cpp
    bounds/sparse_packing.cpp
    bounds/sparse_separator.cpp
    bounds/sweep.cpp
    conflict_triples.cpp
    incumbent/annealer.cpp
    incumbent/crossover.cpp
    incumbent/local_search.cpp
    search.cpp
  NEEDS cledit_kernel)
