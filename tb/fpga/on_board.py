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


def kill_a_run(device: str, after: float) -> None:
    endless = flags(fabric="serial", device=device, lps=16, end=100000)
    with subprocess.Popen([PRN, "run", "phold", *map(str, endless)]) as killed:
        time.sleep(after)
        killed.kill()
