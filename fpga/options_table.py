"""Rewrites the datasheet's table of what each parameter costs, from Yosys's counts of cells.

usage: options_table.py PAGE BASE.json NAME-VALUE.json...
"""

import json
import sys
from pathlib import Path

from area_table import replace_table

HEADING = "| Core | LUTs | Flip-flops | Block RAMs | LUTs for each port |\n"
ALIGNMENT = "| --- | ---: | ---: | ---: | ---: |\n"
PORTS = 4
# The LUTs that a carry cell and a LUT RAM occupy.
LUTS = {"LUT4": 1, "CCU2C": 2, "TRELLIS_DPR16X4": 6}


def counts(path: Path) -> tuple[int, int, int]:
    cells = json.loads(path.read_text())["design"]["num_cells_by_type"]
    luts = sum(size * cells.get(kind, 0) for kind, size in LUTS.items())
    return luts, cells.get("TRELLIS_FF", 0), cells.get("DP16KD", 0)


def row(name: str, path: Path, per_port: str) -> str:
    return f"| {name} | {' | '.join(f'{count:,}' for count in counts(path))} | {per_port} |\n"


def main(page: Path, base: Path, *options: Path) -> None:
    base_luts = counts(base)[0]
    rows = [row("The base", base, f"{base_luts / PORTS:,.0f}")]
    for path in options:
        name, value = path.stem.split("-")
        added = f"{(counts(path)[0] - base_luts) / PORTS:+,.0f}".replace("-", "\N{MINUS SIGN}")
        rows.append(row(f"`{name}` = {value}", path, added))
    replace_table(page, HEADING + ALIGNMENT + "".join(rows))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
