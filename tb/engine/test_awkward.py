"""The one rule for a stranger's model, awkward.c, with its options drawn at random: ties, chains of
zero delays, odd payloads, allocations, storms, errors in speculation and times near the limit."""

import json
import random
import re

import pytest

from harness import BUILD, call, flags, mpirun

BUDGETED = ["timewarp", "elastic", "conservative"]
IN_ROUNDS = ["three-phase", "ctw", "ctw-local", "bounded-lag", "superstep", "sst", "sls", "fet"]
BY_NULLS = ["null", "null-noself", "null-safetime", "srads"]
CHAIN = 2
EXPECTED_WARNING = re.compile(
    r"prn: warning: (--memory held the run back|--reduce \w+ was not used|an event ran at 2\^63)"
)


def run(build=BUILD, launcher=(), **options):
    done = call(*launcher, build / "engine" / "awkward", "--json", *flags(**options), timeout=60)
    assert not [line for line in done.stderr.splitlines() if not EXPECTED_WARNING.match(line)]
    return json.loads(done.stdout)


def outcome(figures):
    return figures["digest"], figures["results"]


def draw_model(draw):
    model = {
        "seed": draw.randrange(1000),
        "lps": draw.choice([1, 2, 3, 8, 20]),
        "links": draw.randrange(4),
        "tokens": draw.choice([0, 1, 1, 2, 2, 5]),
        "hops": draw.choice([3, 10]),
        "storm": draw.choice([0, 0, 5, 50]),
        "state": draw.choice([0, 0, 3, 500, 20001]),
        "payload": draw.choice([0, 0, 7, 1001, 3900, 65519]),
        "heap": draw.choice([0, 0, 1, 3000]),
        "lookahead": draw.choice([0, 1, 5]),
        "spread": draw.choice([1, 2, 3, 50]),
    }
    return model | draw.choice(
        [
            {},
            {"end": 10},
            {"end": 100},
            {"end": 100, "profile": "prototype"},
            {"origin": 2**64 - 1000},
            {"origin": 2**32 - 30, "end": 2**32 - 2, "profile": "prototype"},
        ]
    )


def draw_system(draw, model, fabric, protocols):
    """Nulls need lookahead and an end, and would take too long to come to a late origin."""
    if "origin" in model or "end" not in model or not model["lookahead"]:
        protocols = [name for name in protocols if name not in BY_NULLS]
    system = {
        "fabric": fabric,
        "protocol": draw.choice(protocols),
        "nodes": draw.choice([1, 2, 3, 4] if fabric == "mpi" else [1, 2, 3, 5, 9]),
        "reduce": draw.choice(["global", "global", "target", "prefix", "interval"]),
        "ack": draw.choice(["auto", "auto", "tpa", "spa", "spa-fifo", "host", "mixed"]),
        "partition": draw.choice(["block", "round-robin", "metis"]),
        "optimism": draw.choice(["auto", "auto", 1, 10000]),
        "save_every": draw.choice(["auto", "auto", 1, 3]),
    }
    if system["protocol"] not in ("timewarp", "elastic"):
        del system["optimism"], system["save_every"]
    if fabric == "model" and system["ack"] != "spa-fifo":
        system |= {"link_latency": "exp:50us", "event_cost": "exp:30us"}
    return system


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(n, marks=pytest.mark.slow) for n in range(quick, slow))]


def compare(seed, fabric, runs, build=BUILD):
    """Every other run has only twice the memory of the sequential one."""
    draw = random.Random(f"{fabric} {seed}")
    model = draw_model(draw)
    expected = run(protocol="sequential", **model)
    for number in range(runs):
        tight = number % 2
        system = draw_system(
            draw, model, fabric, BUDGETED if tight else BUDGETED + IN_ROUNDS + BY_NULLS
        )
        if tight:
            system["memory"] = 2 * expected["peak_memory_bytes"]
        launcher = mpirun(system["nodes"], draw.choice(["vader", "tcp"])) if fabric == "mpi" else ()
        assert outcome(run(build, launcher, **model, **system)) == outcome(expected), model | system


@pytest.mark.parametrize("seed", seeds(12, 200))
@pytest.mark.parametrize("fabric", ["threads", "model"])
def test_every_protocol_gives_the_sequential_outcome(fabric, seed):
    compare(seed, fabric, runs=8)


@pytest.mark.parametrize("seed", seeds(3, 30))
def test_so_it_does_under_mpi(seed):
    compare(seed, "mpi", runs=2)


@pytest.mark.parametrize("seed", seeds(3, 40))
@pytest.mark.parametrize("sanitizer", ["asan", "tsan"])
def test_the_sanitizers_are_silent(sanitizer, seed):
    compare(seed, "threads", runs=6, build=BUILD / sanitizer)


def with_twice_the_memory(model, **system):
    expected = run(protocol="sequential", **model)
    figures = run(memory=2 * expected["peak_memory_bytes"], fabric="model", **model, **system)
    assert outcome(figures) == outcome(expected)


@pytest.mark.parametrize("protocol", ["timewarp", "elastic"])
def test_tied_events_are_not_run_and_cancelled_back_for_ever(protocol):
    model = {"lps": 2, "tokens": 20, "hops": 2, "spread": 1, "state": 20000}
    with_twice_the_memory(model, nodes=2, protocol=protocol)


@pytest.mark.parametrize("protocol", BUDGETED)
@pytest.mark.parametrize("spread", [1, 5])
def test_memory_that_a_source_filled_is_no_shortage_while_its_successors_catch_up(protocol, spread):
    model = {"lps": 3, "links": CHAIN, "tokens": 1, "hops": 200, "spread": spread, "payload": 1000}
    with_twice_the_memory(model, nodes=3, protocol=protocol, reduce="target", link_latency="1ms")


def test_the_events_kept_for_coasting_are_given_back():
    model = {"lps": 2, "tokens": 1, "payload": 1000}
    with_twice_the_memory(model, nodes=2, save_every=200)


@pytest.mark.parametrize("protocol", BUDGETED)
@pytest.mark.parametrize("reduce", ["global", "target"])
def test_a_real_shortage_is_named_though_nodes_run_ahead(protocol, reduce):
    words = flags(lps=4, links=CHAIN, hops=1000, storm=20, lookahead=500, memory="20K", nodes=3)
    system = flags(protocol=protocol, reduce=reduce, fabric="model")
    done = call(BUILD / "engine" / "awkward", *words, *system, status=1, timeout=60)
    assert "out of memory" in done.stderr


def test_the_sequential_peak_counts_a_moment_within_a_batch():
    """The only event is gone when the first batch ends."""
    figures = run(protocol="sequential", lps=1, tokens=1, hops=0, payload=60000, seed=3)
    assert figures["peak_memory_bytes"] > 30000


def test_the_window_holds_events_of_one_time_too():
    model = {"lps": 4, "links": CHAIN, "tokens": 1, "hops": 1000, "spread": 1}
    figures = run(fabric="model", nodes=2, optimism=10, link_latency="5ms", **model)
    assert figures["saved_states_peak"] < 100


def test_copies_of_allocated_memory_bound_the_window():
    model = {"lps": 2, "links": CHAIN, "hops": 150, "heap": 300000}
    figures = run(fabric="model", nodes=2, link_latency="50ms", **model)
    assert figures["peak_memory_bytes"] < 100 * 2**20


def test_a_rank_holds_only_its_own_lps():
    """The state is 256 MiB in all, and a rank may have 200."""
    program = ["prlimit", f"--data={200 * 2**20}", BUILD / "engine" / "awkward"]
    words = flags(fabric="mpi", protocol="conservative", lps=256, state=2**20, tokens=0)
    assert "out of memory" in call(*mpirun(1), *program, *words, status=1, timeout=60).stderr
    call(*mpirun(2), *program, *words, timeout=60)
