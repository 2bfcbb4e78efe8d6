"""Measures the Python package: the flow of answers, the cost of an engine and of a query, and Dask's speedup.

python3 benches/embedding.py [--queens 14] [--runs 7]
"""

import argparse
import os
import resource
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import orlog
import orlog.dask
from distributed import Client, LocalCluster

QUEENS = Path(__file__).parents[1] / "examples" / "queens.pl"


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 1e6


def flow(goal: str, workers: int, runs: int) -> None:
    engine = orlog.Engine(workers=workers)
    sizes: list[float] = []

    def take() -> None:
        for number, _ in enumerate(engine.query(goal), 1):
            if number % 100_000 == 0:
                sizes.append(resident_megabytes())

    rate = 1e6 / statistics.median(seconds(take) for _ in range(runs))
    print(f"{goal}, {workers} workers: {rate:,.0f} answers/s, resident {min(sizes):.0f} to {max(sizes):.0f} MB")


def overheads() -> None:
    def use_engines(count: int) -> None:
        for _ in range(count):
            engine = orlog.Engine(workers=2)
            engine.load_file(QUEENS)
            next(engine.query("queens(6, Qs)"))

    use_engines(100)
    before, threads = resident_megabytes(), len(os.listdir("/proc/self/task"))
    each = seconds(partial(use_engines, 10_000)) / 10
    time.sleep(0.1)
    grown, more = resident_megabytes() - before, len(os.listdir("/proc/self/task")) - threads
    print(f"10,000 engines, loaded and queried: {each:.2f} ms each, {grown:+.1f} MB, {more:+} threads")
    engine = orlog.Engine()
    each = seconds(lambda: [engine.first("Y is X + 1", X=n) for n in range(10_000)]) * 100
    print(f"a small query: {each:.0f} microseconds")


def cluster_speedup(size: int, runs: int) -> None:
    """One engine takes turns with the clusters, to show what the machine's two cores give at the time."""
    program, goal = orlog.dask.Program(QUEENS), f"queens({size}, _)"
    times: dict[str, dict[int, list[float]]] = {"cluster": {1: [], 2: []}, "engine": {1: [], 2: []}}
    for workers in [1, 2] * runs:
        cluster = LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
        with cluster, Client(cluster) as client:
            times["cluster"][workers].append(seconds(partial(orlog.dask.count, program, goal, client=client)))
        engine = orlog.Engine(workers=workers)
        engine.load_file(QUEENS)
        times["engine"][workers].append(seconds(partial(engine.count, goal)))
    for name, by_workers in times.items():
        one, two = map(statistics.median, by_workers.values())
        print(f"{size} queens, {name}: {one:.2f} s on one worker, {two:.2f} s on two, speedup {one / two:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--queens", type=int, default=14)
    parser.add_argument("--runs", type=int, default=7)
    arguments = parser.parse_args()
    for goal in ["between(1, 1000000, X)", "between(1, 1000000, X), Y = [X, a, 2.5]"]:
        for workers in (1, 2):
            flow(goal, workers, arguments.runs)
    overheads()
    cluster_speedup(arguments.queens, arguments.runs)


if __name__ == "__main__":
    main()
