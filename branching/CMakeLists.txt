cledit_layer(cledit_branching
  SOURCES
    bounds/ascent.cpp
    bounds/disjoint/disjoint_packing.cpp
    bounds/disjoint/disjoint_stars.cpp
    bounds/fractional_packing.cpp
    bounds/stars/dense_separator.cpp
    bounds/stars/sparse_packing.cpp
    bounds/stars/sparse_separator.cpp
    bounds/sweep.cpp
    conflict_triples.cpp
    incumbent/annealer.cpp
    incumbent/crossover.cpp
    incumbent/local_search.cpp
    search.cpp
  NEEDS cledit_kernel)
