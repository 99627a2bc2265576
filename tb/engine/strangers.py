"""Runs the models of this folder, on any machine."""

import json
from pathlib import Path
from typing import Any

from harness import BUILD, call, flags, mpirun


def command(model: str, build: Path = BUILD, **options: object) -> list[object]:
    """`ranks=N` runs it under MPI, and an option that is True is a switch."""
    ranks = options.pop("ranks", None)
    launcher = mpirun(ranks) if isinstance(ranks, int) else []
    switches = [f"--{name}" for name, value in options.items() if value is True]
    values = {name: value for name, value in options.items() if value is not True}
    fabric = flags(fabric="mpi") if ranks else []
    return [*launcher, build / "engine" / model, *switches, *fabric, *flags(**values)]


def figures_of(model: str, **options: Any) -> Any:
    return json.loads(call(*command(model, json=True, **options), timeout=120).stdout)


def complaint_of(model: str, status: int, **options: Any) -> str:
    return call(*command(model, **options), status=status, timeout=120).stderr


def outcome(figures: Any) -> dict[str, object]:
    """All that the one rule covers."""
    keys = ("digest", "events_committed", "end_reason", "last_event_time", "results", "statistics")
    return {key: figures.get(key) for key in keys}
