"""The figures of docs/performance.md: `make bench`, or name the parts to run."""

import platform
import sys
import timeit
import tracemalloc

import numpy as np

import mrmc_teach as mt
from tests import brute_force

MODEL = mt.RoeMetz.named("HH")


def seconds(work, repeats=7):
    """The best of several runs, each long enough for the clock."""
    number = max(1, int(0.1 / timeit.timeit(work, number=1)))
    return min(timeit.repeat(work, number=number, repeat=repeats)) / number


def megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def row(name, time, remark=""):
    shown = f"{time:.3g} s" if time >= 1 else f"{time * 1000:.3g} ms"
    print(f"| {name} | {shown} | {remark} |", flush=True)


def five_point(study):
    return mt.RocStudy(np.digitize(study.ratings, [0, 0.5, 1, 1.5]), study.truth)


def orh_against_a_sort(study, name):
    time, sort = seconds(lambda: mt.orh(study)), seconds(lambda: np.argsort(study.ratings))
    peak = megabytes(lambda: mt.orh(study))
    row(name, time, f"{time / sort:.1f} × `np.argsort`; {peak:.0f} MB")


def orh_against_a_loop(study, name):
    time = seconds(lambda: mt.orh(study))
    loop = timeit.timeit(lambda: brute_force.jackknife(study.ratings, study.truth), number=1)
    row(name, time, f"a leave-one-out loop takes {loop:.2g} s")


def orh():
    large = MODEL.sample(20, 50_000, 50_000, rng=1)
    orh_against_a_sort(large, "`orh`, 2 × 20 × 100,000, continuous ratings")
    orh_against_a_sort(five_point(large), "`orh`, 2 × 20 × 100,000, five-point ratings")
    orh_against_a_loop(MODEL.sample(5, 50, 50, rng=1), "`orh`, 2 × 5 × 100")
    orh_against_a_loop(MODEL.sample(10, 500, 500, rng=1), "`orh`, 2 × 10 × 1,000")


def simulation():
    rng = np.random.default_rng(1)
    time = seconds(lambda: mt.simulate_tests(MODEL, 5, 50, 50, studies=2000, rng=1))
    floor = seconds(lambda: np.argsort(rng.standard_normal((2000, 2, 5, 100))))
    row("`simulate_tests`, 2,000 × 2 × 5 × 100", time, f"{time / floor:.1f} × drawing and sorting")


def sliders():
    from tests.benchmarks.sliders import measure

    for place, (median, longest, count) in measure().items():
        row(f"A slider in {place}", median, f"median of {count} moves; longest {longest:.2g} s")


PARTS = [orh, simulation, sliders]

if __name__ == "__main__":
    print(f"Python {platform.python_version()}, numpy {np.__version__}, {platform.machine()}\n")
    print("| Work | Time | Comparison |\n|---|---|---|")
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
