#!/usr/bin/env python3
"""Times how long a SciPy matrix of 5 million entries takes to become a problem."""

import time

import numpy as np
from scipy import sparse

from cledit._problem import Reading

SIZE = 500_000
PAIRS = 2_500_000


def main() -> None:
    dice = np.random.default_rng(0)
    ends = dice.integers(SIZE, size=(2, PAIRS))
    scores = dice.random(PAIRS)
    for name, values, keywords in [("ones", np.ones(PAIRS), {}),
                                   ("three decimals, with a threshold", scores.round(3), {"threshold": 0.5}),
                                   ("full floats", scores, {}),
                                   ("full floats, with a threshold", scores, {"threshold": 0.5})]:
        half = sparse.csr_array((values, ends), shape=(SIZE, SIZE))
        matrix = half + half.T
        if "decimals" in name:
            matrix.data = matrix.data.round(3)
        start = time.perf_counter()
        Reading(matrix, keywords).problem()
        print(f"{matrix.nnz} entries, {name}: {time.perf_counter() - start:.2f} s")


if __name__ == "__main__":
    main()
