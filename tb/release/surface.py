"""What a release offers to programs, as one fact a line. A later release may only add facts.

Run as a program, it prints the facts of this tree and its build, to be kept as VERSION/surface.txt.
"""

import json
import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from harness import BUILD, PRN, ROOT, call

COMMANDS = ("run", "compare", "reproduce", "reduce", "selftest", "list")

# The modules that the datasheet offers to designers.
TOP_MODULES = ("prn_core", "prn_top", "prn_axi_top", "prn_serial_top")

# Together these have every built-in model, and the options that choose another workload.
DIGEST_RUNS = (
    "phold",
    "phold --lps 100 --population 3 --remote 1 --lookahead 0 --state 1000 --seed 7",
    "logic",
    "logic --netlist sw/examples/counter.bench --vectors sw/examples/counter.csv",
    "graph",
    "graph --topology fan-out:8 --seed 2",
    "graph --topology sw/examples/three_paths.dot",
    "queues",
    "queues --topology sw/examples/supply_chain.dot --seed 3",
    "carwash",
    "torus",
    "torus --size 6 --lazy 2 --seed 4",
    "min",
    "min --stages 3 --hot-spot 0.2",
    "echo",
)

# Together these have every key that the commands document.
JSON_RUNS = (
    "list",
    "reduce --fabric model min:5,3,9,3 sum:1,2,3,4",
    "reproduce",
    "reproduce latency --quick",
    "compare carwash --end 20 --fabric model --protocol timewarp,null --nodes 2",
    "run phold --lps 16 --end 10 --nodes 2",
    "run phold --lps 16 --end 10 --fabric model --trace on",
    "run phold --lps 16 --end 10 --fabric rtl",
    "run logic --cycles 3 --protocol sequential",
    "run graph --end 20 --protocol sequential",
    "run queues --protocol sequential",
    "run echo --protocol sequential",
    "run min --end 5 --fabric model --protocol ctw",
    "run torus --end 5 --fabric model --protocol sls",
    "run carwash --end 20 --fabric model --protocol null",
    "run carwash --end 20 --fabric model --protocol srads",
)


def prn_json(words: str) -> Any:
    return json.loads(call(PRN, *words.split(), "--json", cwd=ROOT).stdout)


def functions() -> Iterator[str]:
    for library, table in (("libprn.so.1", ["--dynamic"]), ("libprn.a", [])):
        symbols = call("nm", *table, "--defined-only", BUILD / "lib" / library).stdout
        for name in re.findall(r" [Ti] (prn_\w+)", symbols):
            yield f"{library} {name}"


def options() -> Iterator[str]:
    for command in COMMANDS:
        for name in re.findall(r"^  (--[\w-]+)", call(PRN, command, "--help").stdout, re.M):
            yield f"{command} {name}"
    for kind, choices in prn_json("list").items():
        for choice in choices:
            yield f"{kind} {choice['name']}"
            for option in choice.get("options", []):
                yield f"{choice['name']} --{option['name']} {option['default']}"
    for experiment in prn_json("reproduce")["experiments"]:
        yield f"experiments {experiment['name']}"


def paths(value: Any, path: str) -> Iterator[str]:
    """The path of each leaf, with its type. The names of a chart's series are data, not keys."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from paths(item, f"{path}.{'*' if path.endswith('.series') else key}")
    elif isinstance(value, list):
        for item in value:
            yield from paths(item, f"{path}[]")
    elif value is not None:
        yield f"{path} {({bool: 'boolean', str: 'string'}).get(type(value), 'number')}"


def keys() -> Iterator[str]:
    for words in JSON_RUNS:
        if words.startswith("run"):
            figures = prn_json(words)
            yield from paths(figures.pop("results"), f"{figures['model']} results")
            yield from paths(figures, "run ")
        elif words.startswith("compare"):
            # What a run's own figures hold is listed under `run`.
            facts = paths(prn_json(words), "compare ")
            yield from (fact for fact in facts if fact.count(".") <= 2)
        else:
            yield from paths(prn_json(words), f"{words.split()[0]} ")


def digests() -> Iterator[str]:
    for words in DIGEST_RUNS:
        figures = prn_json(f"run {words} --protocol sequential")
        yield f"{words} = {figures['digest']} after {figures['events_committed']} events"


def modules() -> Iterator[str]:
    """An instance may connect by position, and must connect every port. So order and count matter."""
    sources = [next((ROOT / "rtl").rglob(f"{top}.v")) for top in TOP_MODULES]
    with tempfile.TemporaryDirectory() as folder:
        netlist = Path(folder) / "ports.json"
        read = " ".join(str(source.relative_to(ROOT)) for source in sources)
        call("yosys", "-p", f"read_verilog -lib -Irtl {read}; write_json {netlist}", cwd=ROOT)
        found = json.loads(netlist.read_text())["modules"]
    for top, source in zip(TOP_MODULES, sources):
        ports = found[top]["ports"]
        yield f"{top} has {len(ports)} ports"
        for place, (name, port) in enumerate(ports.items()):
            yield f"{top} port {place:02} {name} {port['direction']} {len(port['bits'])}"
        defaults = found[top]["parameter_default_values"]
        for place, name in enumerate(re.findall(r"^ +parameter\s+(\w+)", source.read_text(), re.M)):
            yield f"{top} parameter {place:02} {name} {int(defaults[name], 2)}"


def registers() -> Iterator[str]:
    header = (BUILD / "gen" / "prn_registers.h").read_text()
    for name, text in re.findall(r"^#define (PRN_\w+) (\d\w*?)u? ", header, re.M):
        minor_version = 0xFF if name == "PRN_CORE_VERSION" else 0
        yield f"{name} {int(text, 0) & ~minor_version:#x}"


KINDS: dict[str, Callable[[], Iterator[str]]] = {
    "function": functions,
    "option": options,
    "key": keys,
    "digest": digests,
    "module": modules,
    "register": registers,
}


def facts(kind: str) -> set[str]:
    return {f"{kind} {fact}" for fact in KINDS[kind]()}


if __name__ == "__main__":
    for kind in KINDS:
        print(*sorted(facts(kind)), sep="\n")
