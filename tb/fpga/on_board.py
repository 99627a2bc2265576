"""What every board must do, given its device."""

import subprocess
import time
from pathlib import Path
from typing import Any

import pytest

from harness import CIRCUITS, PRN, flags, run

needs_circuits = pytest.mark.skipif(
    not CIRCUITS.is_dir(), reason=f"the ISCAS circuits are not in {CIRCUITS}"
)


def check_digest(device: str, model: str, options: dict[str, object], **machine: object) -> Any:
    figures = run(model, fabric="serial", device=device, **options, **machine)
    assert figures["digest"] == run(model, protocol="sequential", **options)["digest"]
    return figures


def check_s27(device: str, folder: Path) -> Any:
    files = {"netlist": CIRCUITS / "s27.bench", "vectors": CIRCUITS / "s27.vectors"}
    figures = run("logic", fabric="serial", device=device, output=folder / "out", **files)
    assert (folder / "out").read_text() == (CIRCUITS / "s27.expected").read_text()
    return figures


def check_counter(device: str, folder: Path) -> None:
    """A counter of two bits, which counts the cycles in which `up` is 1."""
    ups = [1, 1, 0, 1, 1, 0, 0, 1]
    (folder / "counter.bench").write_text(
        "INPUT(up)\nOUTPUT(high)\nOUTPUT(low)\nlow = DFF(next_low)\nhigh = DFF(next_high)\n"
        "next_low = XOR(low, up)\ncarry = AND(low, up)\nnext_high = XOR(high, carry)\n"
    )
    (folder / "ups").write_text("".join(f"{up}\n" for up in ups))
    files = {"netlist": folder / "counter.bench", "vectors": folder / "ups"}
    figures = run("logic", fabric="serial", device=device, output=folder / "out", nodes=2, **files)
    assert figures["messages"] > 0
    due = [f"{sum(ups[:cycle]) % 4:02b}" for cycle in range(len(ups))]
    assert (folder / "out").read_text().split() == due


def kill_a_run(device: str, after: float) -> None:
    endless = flags(fabric="serial", device=device, lps=16, end=100000)
    with subprocess.Popen([PRN, "run", "phold", *map(str, endless)]) as killed:
        time.sleep(after)
        killed.kill()
