"""`--ack count`: GVT from the hard-wired units. The GVT checker is on in every run."""

import json

import pytest

from harness import BUILD, PRN, call, flags, run
from system.machines import check, check_at_random, circuit_gives_its_file, needs_circuits

PROFILES = ["modern", "prototype"]
FAST = {"ack": "count", "event_cost": "1us", "link_latency": "1us"}
PHOLD = {"lps": 32, "end": 4, "remote": 0.5, "lookahead": 0}


def draw_machine(rng, ack):
    """Links that reorder, and counters so narrow that a few messages wrap them."""
    pick = rng.choice
    nodes = pick([2, 3, 3, 4, 5, 7, 13])
    machine = {
        "ack": ack,
        "nodes": nodes,
        "profile": pick(PROFILES),
        "protocol": pick(["timewarp", "timewarp", "elastic", "conservative"]),
        "reduce": pick(["global", "global", "target", "prefix", "interval"]),
        "count_bits": nodes.bit_length() + pick([0, 0, 1, 2]),
        "event_cost": pick(["0", "100ns", "1us", "exp:2us", "uniform:0,300us"]),
        "link_latency": pick(["exp:30ns", "exp:1us", "exp:100us", "table:10ns=9,1ms=1"]),
    }
    if machine["reduce"] == "target" and rng.random() < 0.5:
        machine["trees"] = pick([1, 2])
    return machine


def draw_for_rtl(rng, ack):
    """Its counters have 16 bits, and wrap wherever a node has received more than it sent."""
    machine = draw_machine(rng, ack)
    machine.pop("trees", None)
    machine["list_capacity"] = machine.pop("count_bits") - 1
    return machine


@pytest.mark.parametrize(
    "seeds",
    [range(300), pytest.param(range(300, 5000), marks=pytest.mark.slow)],
    ids=["hundreds", "thousands"],
)
def test_on_model_over_random_machines(seeds):
    check_at_random("count", seeds, draw_machine, fabric="model")


@pytest.mark.parametrize(
    "seeds", [range(24), pytest.param(range(24, 300), marks=pytest.mark.slow)], ids=["some", "300"]
)
def test_on_rtl_over_random_machines(seeds):
    check_at_random("count", seeds, draw_for_rtl, fabric="rtl")


def protocols():
    listed = json.loads(call(PRN, "list", "--json").stdout)["protocols"]
    return [each["name"] for each in listed if each["name"] not in ("sequential", "srads")]


@pytest.mark.parametrize("fabric", ["rtl", "model"])
@pytest.mark.parametrize("protocol", protocols())
def test_every_exact_protocol_gives_the_sequential_digest(protocol, fabric):
    machine = {"fabric": fabric, "nodes": 3, "ack": "count", "link_latency": "exp:2us"}
    figures = check("carwash", {"end": 100}, protocol=protocol, **machine)
    assert figures.get("ap_instructions", 0) == 0
    assert figures["unit_accesses"] > 0


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize(
    ("fabric", "nodes", "reduce"),
    [("model", 1, "global"), ("model", 5, "interval"), ("rtl", 3, "global"), ("rtl", 4, "target")],
)
def test_every_service_of_the_driver_keeps_its_promises(fabric, nodes, reduce, profile):
    names = ["operations", "whole-vectors", "rounds", "gathers", "restart", "tokens"]
    names += ["sizes", "early-return"] if reduce == "global" else ["masks"]
    words = flags(fabric=fabric, nodes=nodes, reduce=reduce, profile=profile, ack="count")
    done = call(BUILD / "driver" / "scenarios", ",".join(names), *words)
    assert done.stdout.splitlines() == [f"{name}: ok" for name in names]


@needs_circuits
@pytest.mark.parametrize(
    "name",
    ["c17", "s27", "s1238"]
    + [pytest.param(name, marks=pytest.mark.slow) for name in ("c6288", "s5378", "s38584")],
)
def test_a_benchmark_circuit_gives_its_expected_outputs_on_rtl(name, tmp_path):
    assert circuit_gives_its_file(name, tmp_path, fabric="rtl", nodes=8, **FAST)


def speedup(workload, **machine):
    figures = check("phold", workload, **FAST, **machine)
    assert figures["gvt_lag_ns"]["mean"] <= 5000
    return figures["events_committed"] * 1e-6 / figures["simulated_seconds"]


@pytest.mark.parametrize("fabric", ["model", pytest.param("rtl", marks=pytest.mark.slow)])
@pytest.mark.parametrize(("protocol", "least"), [("timewarp", 20), ("conservative", 14)])
def test_32_nodes_are_many_times_as_fast_as_one_in_simulated_time(protocol, least, fabric):
    assert speedup({"lps": 2048, "end": 20}, fabric=fabric, nodes=32, protocol=protocol) >= least


def test_256_nodes_are_150_times_as_fast_as_one_in_simulated_time():
    assert speedup({"lps": 16384, "end": 5}, fabric="model", nodes=256) >= 150


def test_without_messages_gvt_lags_by_little_more_than_the_network():
    figures = run("phold", lps=256, end=4, remote=0, fabric="rtl", nodes=32, **FAST)
    network = figures["latency_cycles"] * figures["minor_cycle_ns"]
    assert network < figures["gvt_lag_ns"]["mean"] <= 250


def of_the_machine(figures):
    of_the_simulator = {
        "fabric",
        "wall_seconds",
        "setup_seconds",
        "events_per_second",
        "clocked_cycles",
    }
    return {key: figures[key] for key in figures.keys() - of_the_simulator - {"ap_instructions"}}


@pytest.mark.parametrize(
    "options",
    [{}, {"profile": "prototype"}, {"list_capacity": 1}, {"protocol": "conservative"}],
    ids=str,
)
def test_rtl_and_model_agree_in_every_figure_whether_or_not_they_skip_idle_time(options):
    machine = {"nodes": 8, "ack": "count", "link_latency": "exp:5us", "event_cost": "exp:5us"}
    runs = {
        (fabric, skip): run("phold", **PHOLD, **machine, **options, fabric=fabric, idle_skip=skip)
        for fabric in ("rtl", "model")
        for skip in ("on", "off")
    }
    for figures in runs.values():
        assert of_the_machine(figures) == of_the_machine(runs["rtl", "off"])
    assert runs["rtl", "on"]["clocked_cycles"] < runs["rtl", "off"]["clocked_cycles"]


def test_the_core_stands_still_while_messages_fly():
    figures = check("phold", PHOLD, fabric="rtl", ack="count", link_latency="1s", event_cost="1s")
    assert figures["clocked_cycles"] < 100 * figures["unit_accesses"]
    assert figures["network_cycles"] > 10**9


def test_a_target_is_not_held_back_by_the_clocks_of_those_downstream():
    def seconds(reduce):
        machine = {"fabric": "model", "nodes": 6, "protocol": "conservative", "ack": "count"}
        costs = {"event_cost": "exp:100us", "link_latency": "1us"}
        workload = {"topology": "linear:6", "end": 300}
        return check("graph", workload, reduce=reduce, **machine, **costs)["simulated_seconds"]

    assert seconds("target") < 0.8 * seconds("global")


def test_the_last_time_that_32_bits_hold_is_reached_and_nothing_wraps():
    workload = {"lps": 16, "remote": 1, "mean": 1000, "end": "4294.967294"}
    assert check("phold", workload, fabric="rtl", profile="prototype", ack="count")["messages"] > 0


def test_times_that_cross_from_one_word_to_the_next_are_reported_whole():
    workload = {"lps": 16, "remote": 1, "mean": 3000, "end": 60000, "lookahead": 0}
    assert check("phold", workload, fabric="rtl", ack="count")["messages"] > 0


def test_a_host_may_receive_more_at_once_than_one_report_can_tell():
    workload = {"lps": 4, "population": 600, "remote": 1, "end": 2}
    machine = {"nodes": 2, "protocol": "conservative", "event_cost": "0", "link_latency": "1ms"}
    assert check("phold", workload, fabric="model", ack="count", **machine)["messages"] > 1000


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"count_bits": 2, "nodes": 4}, "cannot count a message from each of 4 nodes"),
        ({"count_bits": 33}, "from 2 to 32, not '33'"),
        ({"loss": "maybe"}, "not 'maybe'"),
        ({"fifo_depth": 8}, "--ack count has none"),
        ({"count_bits": 8, "ack": "tpa"}, "needs --ack count"),
        ({"count_bits": 8, "fabric": "rtl"}, "needs --fabric model"),
        ({"loss": "off"}, "--ack count has none"),
        ({"list_capacity": 0}, "list-capacity"),
    ],
    ids=str,
)
def test_what_the_units_cannot_do_is_refused(options, cause):
    words = flags(**{"fabric": "model", "ack": "count", **options})
    assert cause in call(PRN, "run", "phold", *words, status=2).stderr
