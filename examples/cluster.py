"""Counts the solutions of N queens on a Slurm cluster.

    pip install './python[dask]' dask-jobqueue
    python3 examples/cluster.py 17

The nodes need the same Python environment, and none of the program's files.
"""

import sys
from pathlib import Path

import orlog.dask
from dask_jobqueue.slurm import SLURMCluster
from distributed import Client


def main() -> None:
    program = orlog.dask.Program(Path(__file__).with_name("queens.pl"))
    # The threads of one process share an engine, and run without Python's lock.
    with SLURMCluster(cores=32, processes=1, memory="32GB", walltime="02:00:00") as cluster, Client(cluster) as client:
        cluster.scale(jobs=8)
        # The jobs start one by one, so the parts are counted for all that will come.
        print(orlog.dask.count(program, "queens(N, _)", client=client, parts=32 * 8 * 32, N=int(sys.argv[1])))


if __name__ == "__main__":
    main()
