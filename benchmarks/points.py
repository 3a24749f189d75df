#!/usr/bin/env python3
"""Fits cledit.ClusterEditing to blobs of 50 points each, on one thread, and prints the time and the peak memory."""

import argparse
import resource
import time

from sklearn.datasets import make_blobs
from threadpoolctl import threadpool_limits

import cledit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("points", type=int)
    parser.add_argument("dimensions", type=int)
    parser.add_argument("threshold", type=float)
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--metric", default="euclidean")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    samples, _ = make_blobs(options.points, options.dimensions, centers=options.points // 50, cluster_std=1.3,
                            random_state=options.seed)
    estimator = cledit.ClusterEditing(options.threshold, metric=options.metric, time_limit=options.time_limit)
    with threadpool_limits(1):
        started = time.monotonic()
        estimator.fit(samples)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"{estimator.result_} in {time.monotonic() - started:.1f} s and {peak} MiB")


if __name__ == "__main__":
    main()
