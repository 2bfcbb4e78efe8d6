#!/usr/bin/env python3
"""Time the workloads as whole processes on several systems, in turn, and check what each prints.

    compare.py peers 'orlog:-j 1' 'orlog:-j 2' [--only search,nrev] [--runs 3]
    compare.py swipl --record           # write the digests of the expected outputs

Systems: swipl (run with -O), gplc (GNU Prolog, compiled to native code beforehand), peers (whichever
of those two is faster on each workload), orlog:FLAGS.
Prints median seconds and, last, the geometric mean of how many times faster each is than the first.
The peers are Debian's swi-prolog-nox and gprolog.
"""

import argparse
import csv
import hashlib
import json
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
PEERS = ("swipl", "gplc")
GPROLOG_STACKS = {"GLOBALSZ": "1000000", "LOCALSZ": "500000", "TRAILSZ": "200000"}
TIME_LIMIT = 300


class Run(NamedTuple):
    seconds: float
    digest: str | None
    """Of standard output, if the process succeeded."""


def timed(argv: list[str]) -> Run:
    start = time.perf_counter()
    try:
        done = subprocess.run(
            argv,
            capture_output=True,
            stdin=subprocess.DEVNULL,
            env=os.environ | GPROLOG_STACKS,
            timeout=TIME_LIMIT,
            check=True,
        )
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        return Run(time.perf_counter() - start, None)
    return Run(time.perf_counter() - start, hashlib.sha256(done.stdout).hexdigest()[:16])


def command(system: str, file: Path, goal: str, orlog: str, scratch: Path) -> list[str]:
    name, _, flags = system.partition(":")
    if name == "orlog":
        return [orlog, "run", str(file), "-g", goal, *shlex.split(flags)]
    if name == "swipl":
        return ["swipl", "-O", "-q", "-g", goal, "-t", "halt", str(file)]
    if name == "gplc":
        source, binary = scratch / "main.pl", scratch / "main"
        source.write_text(f"{file.read_text()}\n:- initialization(({goal}, halt)).\n")
        subprocess.run(["gplc", "--no-top-level", "-o", str(binary), str(source)], check=True, capture_output=True)
        return [str(binary)]
    return min((command(peer, file, goal, orlog, scratch) for peer in PEERS), key=lambda argv: timed(argv).seconds)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("systems", nargs="+")
    parser.add_argument("--only", default="search,determinate", help="groups or workload names")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--orlog", default=str(HERE.parent / "target/release/orlog"))
    parser.add_argument("--workloads", type=Path, default=HERE / "workloads")
    parser.add_argument("--record", action="store_true")
    args = parser.parse_args()
    if args.runs < 1:
        parser.error("--runs must be at least 1")
    needs = {"orlog": [args.orlog], "peers": list(PEERS)} | {peer: [peer] for peer in PEERS}
    for system in args.systems:
        programs = needs.get(system.partition(":")[0])
        if programs is None:
            parser.error(f"unknown system: {system}")
        for program in programs:
            if shutil.which(program) is None:
                parser.error(f"{system} needs {program}, which was not found")
    return args


def main() -> int:
    args = parse_arguments()
    digests = args.workloads / "expected.json"
    expected = json.loads(digests.read_text()) if digests.exists() else {}
    rows = list(csv.DictReader((args.workloads / "manifest.tsv").read_text().splitlines(), delimiter="\t"))
    wanted = set(args.only.split(","))
    if unknown := wanted - {row[key] for row in rows for key in ("name", "group")}:
        sys.exit(f"no such workload or group: {', '.join(sorted(unknown))}")

    table: list[list[float]] = []
    wrong: list[str] = []
    print(f"{'':16}" + "".join(f"{system:>22}" for system in args.systems))
    for row in (row for row in rows if {row["name"], row["group"]} & wanted):
        name, file = row["name"], args.workloads / row["file"]
        with tempfile.TemporaryDirectory() as scratch:
            commands = [command(system, file, row["goal"], args.orlog, Path(scratch)) for system in args.systems]
            # The systems take turns, so that a change in the machine's load falls on them all.
            rounds = [[timed(argv) for argv in commands] for _ in range(args.runs)]
        if args.record and rounds[0][0].digest:
            expected[name] = rounds[0][0].digest
        columns = list(zip(*rounds, strict=True))
        for system, runs in zip(args.systems, columns, strict=True):
            if any(run.digest is None or run.digest != expected.get(name) for run in runs):
                wrong.append(f"{name} on {system}")
        medians = [statistics.median(run.seconds for run in runs) for runs in columns]
        table.append(medians)
        print(f"{name:16}" + "".join(f"{s:>13.3f} s {medians[0] / s:>5.2f}x" for s in medians), flush=True)

    if args.record:
        digests.write_text(json.dumps(expected, indent=1) + "\n")
    if wrong:
        print("wrong output:", ", ".join(wrong))
        return 1
    means = [statistics.geometric_mean(times[0] / times[i] for times in table) for i in range(len(args.systems))]
    print(f"{'geometric mean':16}" + "".join(f"{mean:>21.2f}x" for mean in means))
    return 0


if __name__ == "__main__":
    sys.exit(main())
