"""The rules and the two scripts in the way from a netlist to the datasheet."""

import json
import os
import sys

from harness import ROOT, call

FLOORPLAN = ROOT / "fpga" / "ulx3s" / "floorplan.py"
AREA_TABLE = ROOT / "fpga" / "area_table.py"


def netlist(ports):
    """Each port has four RAMs, and registers that shared ones reach with and without gates."""
    cells, numbers = {}, {}

    def add(name, kind, *sources):
        pins = {f"I{index}": source for index, source in enumerate(sources)} | {"O": name}
        cells[name] = {
            "type": kind,
            "attributes": {},
            "port_directions": {pin: "output" if pin == "O" else "input" for pin in pins},
            "connections": {
                pin: [numbers.setdefault(to, len(numbers))] for pin, to in pins.items()
            },
        }

    add("take", "TRELLIS_FF", "pin")
    add("clear", "LUT4", "take", "pin")
    add("result", "TRELLIS_FF", "pin")
    add("carry", "LUT4", "count")
    add("count", "TRELLIS_FF", "carry")
    for port in (f"g_port[{number}]" for number in range(ports)):
        add(f"gate of {port}", "LUT4", "clear", f"{port}.state")
        add(f"{port}.state", "TRELLIS_FF", f"gate of {port}")
        add(f"{port}.port.inputs.pointer", "TRELLIS_FF", "clear")
        add(f"{port}.count", "TRELLIS_FF", "count")
        for ram in range(4):
            add(f"{port}.ram{ram}", "DP16KD", "result")
    wires = {name: {"bits": [number]} for name, number in numbers.items()}
    return {"attributes": {"top": 1}, "cells": cells, "netnames": wires}


def plan(top, tmp_path, pitch=1, status=0):
    (tmp_path / "in").write_text(json.dumps({"modules": {"top": top}}))
    done = call(sys.executable, FLOORPLAN, tmp_path / "in", tmp_path / "out", pitch, status=status)
    return done.stderr if status else json.loads((tmp_path / "out").read_text())["modules"]["top"]


def sources(top):
    """For each cell, the cell behind each of its inputs. A net with no driver stands for itself."""

    def nets(cell, way):
        pins = cell["connections"].items()
        return [net for pin, bits in pins if cell["port_directions"][pin] == way for net in bits]

    drivers = {net: name for name, cell in top["cells"].items() for net in nets(cell, "output")}
    return {
        name: [drivers.get(net, f"net {net}") for net in nets(cell, "input")]
        for name, cell in top["cells"].items()
    }


def original(name):
    return name.split(".region")[0]


def test_every_cell_of_a_plan_reads_what_it_read_before(tmp_path):
    before, after = sources(netlist(12)), sources(plan(netlist(12), tmp_path))
    assert set(map(original, after)) == set(before)
    for name, inputs in after.items():
        assert list(map(original, inputs)) == before[original(name)]


def test_a_region_gets_copies_only_where_they_shorten_a_path(tmp_path):
    after = sources(plan(netlist(12), tmp_path))
    assert after["gate of g_port[11]"][0] == "clear.region2"
    assert after["g_port[11].port.inputs.pointer"] == ["clear.region2.banks"]
    assert after["clear.region2"][0] == "take.region2"
    assert {original(name) for name in after if ".region" in name} == {"clear", "take"}


def test_the_rams_of_a_port_are_pinned_side_by_side(tmp_path):
    cells = plan(netlist(32), tmp_path)["cells"]
    taken = set()
    for port in range(32):
        sites = [cells[f"g_port[{port}].ram{ram}"]["attributes"]["BEL"] for ram in range(4)]
        columns = [int(site.split("/")[0][1:]) for site in sites]
        assert len({site.split("/")[1] for site in sites}) == 1
        assert max(columns) - min(columns) == 6
        taken.update(sites)
    assert len(taken) == 128


def test_a_design_too_large_for_the_floor_plan_is_refused(tmp_path):
    assert "132 block RAMs" in plan(netlist(33), tmp_path, status=1)
    assert "68 block RAMs" in plan(netlist(17), tmp_path, pitch=2, status=1)


def test_the_datasheets_table_is_rewritten_from_the_reports(tmp_path):
    report = tmp_path / "target-8-2" / "report.json"
    report.parent.mkdir()
    used = {"TRELLIS_COMB": 12345, "TRELLIS_FF": 678, "DP16KD": 9}
    figures = {
        "utilization": {name: {"used": count} for name, count in used.items()},
        "fmax": {"clock": {"achieved": 125.0}},
    }
    report.write_text(json.dumps(figures))
    page, old = tmp_path / "page.md", (ROOT / "docs" / "datasheet.md").read_text()
    page.write_text(old)
    call(sys.executable, AREA_TABLE, page, report)
    assert [line for line in page.read_text().splitlines() if line not in old.splitlines()] == [
        "| `target-8-2` | Target-specific, `TREES` = 2 | 8 | 12,345 | 678 | 9 | 125.0 MHz | 8.00 ns |"
    ]


def test_a_board_without_rules_does_not_pass_for_built():
    environment = {**os.environ, "MAKEFLAGS": ""}
    done = call("make", "-nC", ROOT, "BOARDS=mine", "fpga", status=2, env=environment)
    assert "fpga-mine" in done.stderr


def test_the_cost_of_each_parameter_is_rewritten_from_the_counts(tmp_path):
    designs = {
        "base": {"LUT4": 1000, "CCU2C": 100, "TRELLIS_FF": 50, "DP16KD": 16},
        "LUT_RAM-3": {"LUT4": 1000, "CCU2C": 100, "TRELLIS_DPR16X4": 10, "TRELLIS_FF": 70},
    }
    files = [tmp_path / f"{name}.json" for name in designs]
    for path, cells in zip(files, designs.values(), strict=True):
        path.write_text(json.dumps({"design": {"num_cells_by_type": cells}}))
    page, old = tmp_path / "page.md", (ROOT / "docs" / "datasheet.md").read_text()
    page.write_text(old)
    call(sys.executable, "-B", ROOT / "fpga" / "options_table.py", page, *files)
    assert [line for line in page.read_text().splitlines() if line not in old.splitlines()] == [
        "| The base | 1,200 | 50 | 16 | 300 |",
        "| `LUT_RAM` = 3 | 1,260 | 70 | 0 | +15 |",
    ]
