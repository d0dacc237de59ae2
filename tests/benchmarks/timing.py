"""Measuring one piece of work, and printing it as a row of a table."""

import timeit
import tracemalloc


def seconds(work, repeats=7):
    """The best of several runs, each long enough for the clock. Slow work is run only twice."""
    first = timeit.timeit(work, number=1)
    number = max(1, int(0.1 / first))
    runs = timeit.repeat(work, number=number, repeat=repeats if first < 1 else 1)
    return min(first, min(runs) / number)


def megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def row(name, time, remark=""):
    shown = f"{time:.3g} s" if time >= 1 else f"{time * 1000:.3g} ms"
    print(f"| {name} | {shown} | {remark} |", flush=True)
