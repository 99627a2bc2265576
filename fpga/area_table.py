"""Rewrites the datasheet's table of area and speed from nextpnr's reports.

usage: area_table.py PAGE REPORT...

Each report is in a folder named for its design: a board, or NETWORK-PORTS with -TREES if it has any.
"""

import json
import re
import sys
from pathlib import Path

HEADING = (
    "| Design | Network | Ports | Logic cells | Flip-flops | Block RAMs | Highest clock | Minor cycle |\n"
    "| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |\n"
)
# An iCE40's logic cell includes its flip-flop, and nextpnr does not count those apart.
RESOURCES = (("ICESTORM_LC", "TRELLIS_COMB"), ("TRELLIS_FF",), ("ICESTORM_RAM", "DP16KD"))
BOARD_PORTS = {"hx8k": 4, "ulx3s": 32, "ulx3s-modern": 8, "ulx3s-count": 32, "ulx3s-soc": 4}


def describe(design: str) -> list[str]:
    if design in BOARD_PORTS:
        return [f"`{design}`", "Global", str(BOARD_PORTS[design])]
    network, ports, *trees = design.split("-")
    if trees:
        network = f"target-specific, `TREES` = {trees[0]}"
    return [f"`{design}`", network[0].upper() + network[1:], ports]


def row(path: Path) -> str:
    report = json.loads(path.read_text())
    cells = describe(path.parent.name)
    for names in RESOURCES:
        used = [report["utilization"][name] for name in names if name in report["utilization"]]
        cells.append(f"{used[0]['used']:,}" if used else "")
    megahertz = min(clock["achieved"] for clock in report["fmax"].values())
    cells += [f"{megahertz:.1f} MHz", f"{1000 / megahertz:.2f} ns"]
    return f"| {' | '.join(cells)} |\n"


def replace_table(page: Path, table: str) -> None:
    """Replaces the one that has the same heading."""
    heading = table.splitlines()[0]
    text, tables = re.subn(rf"(?m)^{re.escape(heading)}\n(\|.*\n)*", table, page.read_text())
    if tables != 1:
        sys.exit(f"{page} should have one table headed {heading}, and has {tables}")
    page.write_text(text)
    print(table, end="")


def main(page: Path, *reports: Path) -> None:
    replace_table(page, HEADING + "".join(map(row, reports)))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
