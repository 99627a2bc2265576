"""Runs workloads on machines, and checks what they commit."""

import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

from harness import CIRCUITS, flags, run

Options = dict[str, Any]

needs_circuits = pytest.mark.skipif(not CIRCUITS.is_dir(), reason=f"no circuits in {CIRCUITS}")


def check(model: str, workload: Options, **machine: object) -> Any:
    """The figures of a run, whose digest must be the sequential one."""
    figures = run(model, **workload, **machine)
    command = " ".join(map(str, ["prn run", model, *flags(**workload, **machine)]))
    assert figures["digest"] == run(model, protocol="sequential", **workload)["digest"], command
    return figures


def draw_workload(rng: random.Random) -> tuple[str, Options]:
    pick = rng.choice
    phold = {"lps": pick([8, 24]), "end": 4, "remote": pick([0.5, 1]), "population": pick([1, 3])}
    a_few_ticks = {"lps": 12, "end": "0.00002", "mean": "0.000002", "remote": 1}
    shape = pick(["mixed:6", "linear:4", "fan-in:5", "fan-out:5", "complete:4"])
    workloads: list[tuple[str, Options]] = [
        ("phold", {**phold, "lookahead": pick([0, 0.1])}),
        ("phold", {**a_few_ticks, "lookahead": 0}),
        ("logic", {"bits": 3, "cycles": 2}),
        ("graph", {"topology": shape, "end": 150}),
    ]
    return pick(workloads)


def check_at_random(
    ack: str, seeds: range, draw: Callable[[random.Random, str], Options], **fabric: object
) -> None:
    rolled_back = 0
    for seed in seeds:
        rng = random.Random(f"{ack} {seed}")
        model, workload = draw_workload(rng)
        figures = check(model, {**workload, "seed": seed}, **draw(rng, ack), **fabric)
        rolled_back += figures["events_rolled_back"]
    assert rolled_back > 0


def circuit_gives_its_file(name: str, folder: Path, **machine: object) -> bool:
    files = {"netlist": CIRCUITS / f"{name}.bench", "vectors": CIRCUITS / f"{name}.vectors"}
    run("logic", output=folder / "output", **files, **machine)
    return (folder / "output").read_bytes() == (CIRCUITS / f"{name}.expected").read_bytes()
