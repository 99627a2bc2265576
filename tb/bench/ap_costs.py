"""Prints sim/cosim/ap_costs.inc, which it measures by watching the APs' buses in waveforms of rtl."""

import functools
import itertools
import statistics
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from harness import run

NODES = 4
AP_CLOCK_NS = {"modern": 10, "prototype": 40}
CLOCKS_AFTER_DSACK = 2
CLOCKS_BEFORE_WRITE = 1
JOIN = 0x07
# Each kind of register, with its first address. A kind may come twice.
REGIONS = [
    *[(0x00, "CONTROL"), (0x02, "WAIT"), (0x03, "CONTROL"), (0x08, "FIFO"), (0x09, "CONTROL")],
    *[(0x0A, "PUBLISH"), (0x0B, "CONTROL"), (0x20, "CLOCK_INPUT"), (0x24, "INPUT")],
    *[(0x40, "GVT_OUTPUT"), (0x48, "OUTPUT"), (0x80, "HOST")],
]
KINDS = [
    "WAIT",
    "FIFO",
    "CLOCK_INPUT",
    "INPUT",
    "GVT_OUTPUT",
    "OUTPUT",
    "HOST",
    "PUBLISH",
    "CONTROL",
]
PROGRAMS: dict[str, dict[str, str]] = {
    "relay": {"protocol": "three-phase"},
    **{ack: {"ack": ack} for ack in ("tpa", "spa", "spa-fifo", "host", "mixed")},
}
WORKLOADS = [("exp:1ms", 0.25), ("exp:100us", 0.25)]


@functools.cache
def kind_of(address: int) -> str:
    return max(region for region in REGIONS if region[0] <= address)[1]


def samples(wave: Path, names: set[str]) -> Iterator[tuple[int, dict[str, int]]]:
    """The values of these vectors of the top module, whenever one has changed."""
    codes: dict[str, str] = {}
    values: dict[str, int] = {}
    time, changed = 0, False
    with wave.open() as lines:
        for words in map(str.split, lines):
            if len(words) == 2 and words[1] in codes:
                values[codes[words[1]]], changed = int(words[0][1:], 2), True
            elif len(words) == 1 and words[0].startswith("#"):
                if changed:
                    yield time, values
                time, changed = int(words[0][1:]), False
            elif words[:1] == ["$var"] and words[4] in names - set(codes.values()):
                codes[words[3]] = words[4]


def pauses(wave: Path, clock_ns: int) -> Iterator[tuple[int, int, int]]:
    """Each two successive addresses on the bus of a loaded program, and the time between them."""
    ended: dict[int, tuple[int, int]] = {}
    running: dict[int, int] = {}
    for time, pins in samples(wave, {"i_ap_as_n", "i_ap_rw", "i_ap_addr", "o_ap_dsack_n"}):
        for port in range(NODES):
            strobed = not pins["i_ap_as_n"] >> port & 1
            if strobed and port not in running:
                running[port] = pins["i_ap_addr"] >> 8 * port & 0xFF
                if port in ended:
                    late = 0 if pins["i_ap_rw"] >> port & 1 else CLOCKS_BEFORE_WRITE * clock_ns
                    yield ended[port][0], running[port], time - late - ended[port][1]
            elif strobed and not pins["o_ap_dsack_n"] >> port & 1:
                if port in ended or running[port] == JOIN:
                    ended[port] = running[port], time
            elif not strobed:
                running.pop(port, None)


def measure(options: dict[str, str], wave: Path) -> dict[tuple[str, str], list[float]]:
    clocks = defaultdict(list)
    for (profile, clock_ns), (cost, remote) in itertools.product(AP_CLOCK_NS.items(), WORKLOADS):
        load = {"lps": 64, "end": 3, "event_cost": cost, "remote": remote, **options}
        run("phold", fabric="rtl", nodes=NODES, profile=profile, vcd=wave, **load)
        for last, address, pause in pauses(wave, clock_ns):
            clocks[kind_of(last), kind_of(address)].append(pause / clock_ns - CLOCKS_AFTER_DSACK)
    return clocks


def print_table(program: str, clocks: dict[tuple[str, str], list[float]]) -> None:
    """A pair that never came up gets the mean of all."""
    usual = [statistics.fmean(itertools.chain(*clocks.values()))]
    print(f"[PROGRAM_{program.upper().replace('-', '_')}] = {{")
    for last in KINDS:
        means = (statistics.fmean(clocks.get((last, kind), usual)) for kind in KINDS)
        print(f"    {f'[{last}]':13} = {{{','.join(f'{mean:4.0f}' for mean in means)}}},")
    print("},")


if __name__ == "__main__":
    print("/* Written by `make ap-costs`. The columns are in the order of the rows. */")
    with tempfile.TemporaryDirectory() as folder:
        for name, settings in PROGRAMS.items():
            print_table(name, measure(settings, Path(folder) / "wave.vcd"))
