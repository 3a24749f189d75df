# All that ./run, ./run test and pip install . need, for a system without apt or a user without root:
#   conda env create -f environment.yml && conda activate cledit
name: cledit
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler
  - cmake
  - make
  - expat
  - libboost-devel
  - libiconv
  - libutf8proc
  - nlohmann_json
  - zlib
  - python>=3.11
  - pip
  # Only for the tests, and for cledit-mpi.
  - gmock
  - gtest
  - coin-or-cbc
  - glpk
  - openmpi
