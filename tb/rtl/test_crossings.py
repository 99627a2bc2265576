"""In the netlist, nothing passes between two clocks but through a synchroniser or under the handshake.

A simulation cannot see a missing synchroniser. The proof of prn_cdc shows that the two words that
need none stand still when they are taken.
"""

import json
import re
from collections import defaultdict
from functools import cache

import pytest

from harness import call
from rtl.benches import MODULES, RTL

HELD_WORDS = {"o_access", "answer"}
CROSSING = HELD_WORDS | {"request", "acknowledge", "irq"}
SMALL = "-set PORTS 2 -set DATA_W 2 -set TAG_W 2 -set COMPONENTS 2 -set HOST_WORDS 1"


class Netlist:
    def __init__(self, top, folder, sources):
        script = (
            f"read_verilog -defer -I{RTL} {' '.join(map(str, sources))}; chparam {SMALL} {top}; "
            f"hierarchy -top {top}; proc; setattr -set register 1 t:$dff %x:+[Q] t:$dff %d; "
            f"flatten; opt_clean; write_json {folder}/netlist.json"
        )
        call("yosys", "-q", "-p", script)
        module = json.loads((folder / "netlist.json").read_text())["modules"][top]
        self.ports = module["ports"]
        self.names, self.marked = {}, set()
        for name, wire in module["netnames"].items():
            if "register" in wire["attributes"]:
                self.names |= dict.fromkeys(wire["bits"], name.split(".")[-1])
            if "async_reg" in wire["attributes"]:
                self.marked |= set(wire["bits"])

        self.clocks = {}  # of each flip-flop's output, and each pin
        self.gates = {}  # the inputs behind each gate's output
        self.sinks = []  # (clock, input, output) of each flip-flop, RAM input and output pin
        self.readers = defaultdict(int)
        for cell in module["cells"].values():
            self.add_cell(cell)
        for name, port in self.ports.items():
            self.add_port(name, port)

    def add_cell(self, cell):
        pins, bits = cell["connections"], defaultdict(list)
        for pin, direction in cell["port_directions"].items():
            bits[direction] += pins[pin] if pin != "CLK" else []
        for bit in bits["input"]:
            self.readers[bit] += 1
        if cell["type"] == "$dff":
            self.clocks |= dict.fromkeys(pins["Q"], pins["CLK"][0])
            self.sinks += [(*pins["CLK"], *ends) for ends in zip(pins["D"], pins["Q"], strict=True)]
        elif cell["type"].startswith("$memwr"):
            self.sinks += [(*pins["CLK"], bit, None) for bit in bits["input"]]
        else:
            assert "dff" not in cell["type"], "every reset is synchronous"
            stored = self.ports["i_reset"]["bits"] if cell["type"].startswith("$memrd") else []
            self.gates |= dict.fromkeys(bits["output"], bits["input"] + stored)

    def add_port(self, name, port):
        bus = re.match(r"[io]_(ap_|host_|)", name)[1]
        own = f"i_{bus}aclk" if f"i_{bus}aclk" in self.ports else "i_aclk"
        clocks = self.ports["i_clk" if name in ("i_clk", "i_reset") else own]["bits"]
        for index, bit in enumerate(port["bits"]):
            clock = clocks[index * len(clocks) // len(port["bits"])]
            if port["direction"] == "input":
                self.clocks[bit] = clock
            else:
                self.readers[bit] += 1
                self.sinks.append((clock, bit, None))

    def crossings(self):
        """The registers that reach another clock, and those of them that do so unsafely."""

        @cache
        def origins(bit):
            if bit in self.clocks:
                return frozenset([bit])
            return frozenset().union(*map(origins, self.gates.get(bit, ())))

        second_stages = {d for clock, d, q in self.sinks if q in self.marked}
        crossing, unsafe = set(), set()
        for clock, d, q in self.sinks:
            synchronised = q in self.marked and q in second_stages and self.readers[q] == 1
            for origin in (each for each in origins(d) if self.clocks[each] != clock):
                name = self.names.get(origin, "a pin")
                crossing.add(name)
                if name not in HELD_WORDS and not (synchronised and origin == d):
                    unsafe.add(name)
        return crossing, unsafe


@pytest.mark.parametrize("top", ["prn_axi_top", "prn_axi_split_top"])
def test_every_crossing_is_safe(top, tmp_path):
    assert Netlist(top, tmp_path, MODULES.values()).crossings() == (CROSSING, set())


@pytest.mark.parametrize(
    ("module", "sound", "broken", "unsafe"),
    [
        ("prn_cdc", "o_valid = requested", "o_valid = request", {"request"}),
        ("prn_cdc", ".i_level(acknowledge)", ".i_level(acknowledge && requested)", {"acknowledge"}),
        ("prn_sync", "o_level = stages[1]", "o_level = stages[0]", CROSSING - HELD_WORDS),
    ],
)
def test_an_unsafe_crossing_is_found(module, sound, broken, unsafe, tmp_path):
    edited = tmp_path / f"{module}.v"
    edited.write_text(MODULES[module].read_text().replace(sound, broken))
    sources = (MODULES | {module: edited}).values()
    assert Netlist("prn_axi_top", tmp_path, sources).crossings()[1] >= unsafe


@pytest.mark.parametrize("form", ["sdc", "xdc"])
def test_the_constraints_name_every_register_that_crosses(form):
    text = (RTL / "constraints" / f"prn_axi_port.{form}").read_text()
    assert set(re.findall(r"([a-z_]+)_reg\b", re.sub("#.*", "", text))) == CROSSING
