"""The CPU time per point of a batch through Python, beside the same batch in C++: python_bench.py BATCH_TIMER."""

import os
import subprocess
import sys
import time
import warnings

import numpy as np

import matchrun

POINTS = 500
ROUNDS = 25  # short and many, so that some of each kind meet a quiet machine


def in_python(task: str, offset: float) -> float:
    steps = np.arange(POINTS) / POINTS
    top, higgs = 170 + offset + 5 * steps, 127 + offset - 4 * steps
    start = time.process_time()
    if task == "match":
        matchrun.match(Mt=top, MH=higgs, threads=1)
    else:
        matchrun.scan(Mt=top, MH=higgs, stability=True, threads=1, progress=False)
    return (time.process_time() - start) / POINTS


def scalar_calls(offset: float) -> float:
    start = time.process_time()
    for step in range(POINTS):
        matchrun.match(Mt=170 + offset + 5 * step / POINTS, MH=127 + offset - 4 * step / POINTS)
    return (time.process_time() - start) / POINTS


def in_cpp(task: str, offset: float) -> float:
    return float(subprocess.check_output([sys.argv[1], task, str(POINTS), str(offset)]))


def main() -> None:
    if hasattr(os, "sched_setaffinity"):  # virtual cores differ in speed
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    warnings.simplefilter("ignore", matchrun.MatchrunWarning)
    print(f"CPU time per point; {POINTS} points on one thread, best of {ROUNDS} alternating rounds with new masses")
    for task in ("match", "scan"):
        rounds = [(in_cpp(task, 1e-3 * n), in_python(task, 1e-3 * n)) for n in range(ROUNDS)]
        cpp, python = np.min(rounds, axis=0)
        print(f"{task:6} C++ {1e6 * cpp:8.1f} us   Python {1e6 * python:8.1f} us   {python / cpp - 1:+.1%}")
    cpp, python = np.min([(in_cpp("single", 1e-3 * n), scalar_calls(1e-3 * n)) for n in range(ROUNDS)], axis=0)
    print(f"single C++ {1e6 * cpp:8.1f} us   Python {1e6 * python:8.1f} us")


if __name__ == "__main__":
    main()
