"""What the cores are worth: whole processes with no options, against `--protocol sequential`.

The ceiling is what they give to sequential runs that share nothing: one on each core, all at once.
"""

import argparse
import json
import os
import statistics
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from contenders import RunError, execute
from speed import spread

EXAMPLES = Path(__file__).resolve().parents[2] / "sw" / "examples"
BUILT_IN = {
    "PHOLD, `--remote 1`": ["phold", "--remote=1", "--end=20000"],
    "PHOLD, 64 LPs": ["phold", "--lps=64", "--end=300000"],
    "`queues`, `supply_chain.dot`": [
        "queues",
        f"--topology={EXAMPLES / 'supply_chain.dot'}",
        "--end=200000",
    ],
    "`logic`": ["logic", "--bits=16", "--cycles=1200"],
    "`graph`": ["graph", "--topology=mixed:32", "--end=3000000"],
    "`carwash`": ["carwash", "--end=6000000"],
    "`min`": ["min", "--stages=8", "--end=20000"],
    "`torus`": ["torus", "--size=32", "--end=300000"],
    "`echo`": ["echo", "--end=2400000"],
}


def commands(build: Path, netlist: str) -> Iterator[tuple[str, list[str | Path]]]:
    prn: list[str | Path] = [build / "bin" / "prn", "run"]
    yield "PHOLD, 8,192 LPs", [*prn, "phold", "--lps=8192", "--end=2000"]
    if netlist:
        yield "s38584", [*prn, "logic", f"--netlist={Path(netlist).resolve()}", "--cycles=2000"]
    yield "`epidemic`: a drifting hot spot", [build / "examples" / "epidemic", "--people=150000"]
    yield "`fat_tree`: a packet network", [build / "examples" / "fat_tree", "--end=100"]
    for name, words in BUILT_IN.items():
        yield name, [*prn, *words]


def timed(command: list[str | Path], copies: int, digests: set[str]) -> float:
    began = time.monotonic()
    with ThreadPoolExecutor(copies) as pool:
        for printed, _ in pool.map(execute, [[*command, "--json"]] * copies):
            digests.add(json.loads(printed)["digest"])
    return time.monotonic() - began


def measure(name: str, command: list[str | Path], rounds: int) -> None:
    cores = len(os.sched_getaffinity(0))
    sequential = [*command, "--protocol=sequential"]
    digests: set[str] = set()
    seconds, ceilings, speeds = [], [], []
    for _ in range(rounds):
        seconds.append(timed(sequential, 1, digests))
        speeds.append(seconds[-1] / timed(command, 1, digests))
        ceilings.append(cores * seconds[-1] / timed(sequential, cores, digests))
    if len(digests) > 1:
        sys.exit(f"{name}: the digests differ: {digests}")
    shares = [speed / ceiling for speed, ceiling in zip(speeds, ceilings, strict=True)]
    print(
        f"| {name} | {statistics.median(seconds):.2f} | {spread(speeds)} | {spread(ceilings)} "
        f"| {spread(shares)} |",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--netlist", default="")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", default="", help="words of the rows' names, with commas")
    options = parser.parse_args()

    print("\n| Model | Sequential, s | Times sequential | Ceiling | Share of the ceiling |")
    print("| --- | --- | --- | --- | --- |")
    try:
        for name, command in commands(options.build.resolve(), options.netlist):
            if any(word in name for word in options.only.split(",")):
                measure(name, command, options.rounds)
    except RunError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
