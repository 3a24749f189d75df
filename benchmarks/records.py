#!/usr/bin/env python3
"""Writes records.csv and pairs.csv: records from several sources, and the scores that a matcher might give them.

Each source has four in five of the people. Nine in ten of the true pairs are scored, mostly above 0.5. Each record also
has two false candidates among the people who resemble it, mostly below 0.5.
"""

import argparse
from pathlib import Path

import numpy as np

RESEMBLING = 30


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("records", type=int)
    parser.add_argument("--sources", type=int, default=5)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    random = np.random.default_rng(options.seed)
    count, sources = options.records, options.sources
    person, source = np.divmod(np.sort(random.permutation(count * 5 // 4)[:count]), sources)
    u = np.repeat(np.arange(count), sources + 1)
    steps = np.column_stack([np.tile(np.arange(1, sources), (count, 1)),
                             random.integers(sources, RESEMBLING * sources, (count, 2))])
    u, v = np.divmod(np.unique(u * count + np.minimum(u + steps.ravel(), count - 1)), count)
    is_true = person[u] == person[v]
    is_scored = (source[u] != source[v]) & np.where(is_true, random.random(len(u)) < 0.9, v - u >= sources)
    scores = np.where(is_true, random.beta(8, 2, len(u)), random.beta(2, 5, len(u)))
    names = random.permutation(count)
    options.folder.mkdir(parents=True, exist_ok=True)
    with open(options.folder / "records.csv", "w") as file:
        file.write("id,source,person\n")
        file.writelines(f"r{names[i]},{source[i]},{person[i]}\n" for i in np.argsort(names).tolist())
    with open(options.folder / "pairs.csv", "w") as file:
        file.write("id_l,id_r,score\n")
        rows = zip(*(column[is_scored].tolist() for column in (names[u], names[v], scores)))
        file.writelines(f"r{a},r{b},{score:.3f}\n" for a, b, score in rows)


if __name__ == "__main__":
    main()
