"""Every protocol on the built-in models: one digest, the papers' orderings, and the refusals."""

import json
from functools import cache

import pytest

from harness import PRN, call, flags, mpirun, run

WINDOWS = ["three-phase", "ctw", "ctw-local", "bounded-lag"]
SUPERSTEPS = ["superstep", "sst", "sls", "fet"]
NULLS = ["null", "null-noself", "null-safetime"]
BY_LP = [*WINDOWS, *SUPERSTEPS, *NULLS, "srads"]
PARALLEL = ["timewarp", "elastic", "conservative", *BY_LP]

NETWORK = """digraph {
    in [arrival_rate=1, service_rate=3]; work [service_rate=2]; check [service_rate=4];
    in -> work [probability=1]; work -> check [probability=1];
    check -> work [probability=0.2, delay=%g];
}"""

# All have lookahead on every cycle, so that every protocol accepts them.
MODELS = {
    "carwash": {"end": 200},
    "torus": {"size": 3, "end": 200, "node_mean": 3},
    "min": {"end": 40},
    "echo": {"end": 20},
    "phold": {"lps": 8, "end": 5},
    "graph": {"topology": "mixed:8", "end": 200},
    "logic": {"bits": 3, "cycles": 4},
    "queues": {"end": 30},
}
FABRICS = {
    "threads": {"nodes": 3},
    "model": {"fabric": "model", "nodes": 3, "link_latency": "exp:20us"},
}


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    network = tmp_path_factory.mktemp("queues") / "network.dot"
    network.write_text(NETWORK % 0.5)
    return MODELS | {"queues": MODELS["queues"] | {"topology": network}}


@cache
def sequential_digest(model, **options):
    return run(model, protocol="sequential", **options)["digest"]


def assert_is_sequential(figures, model, options):
    """SRADS may differ, but only if it says so."""
    if figures.get("order_slips"):
        assert "out of order" in figures["warnings"][0]
    else:
        assert figures["digest"] == sequential_digest(model, **options), figures["protocol"]


def check(model, options, protocol, **machine):
    assert_is_sequential(run(model, protocol=protocol, **options, **machine), model, options)


def check_under_mpi(model, options, protocol, ranks):
    command = [PRN, "run", model, "--json", *flags(fabric="mpi", protocol=protocol, **options)]
    assert_is_sequential(json.loads(call(*mpirun(ranks), *command).stdout), model, options)


def refusal(model, **options):
    return call(PRN, "run", model, *flags(**options), status=2).stderr


@pytest.mark.parametrize("fabric", FABRICS)
@pytest.mark.parametrize("model", MODELS)
def test_every_protocol_gives_the_sequential_digest(models, model, fabric):
    for protocol in PARALLEL:
        check(model, models[model], protocol, **FABRICS[fabric])


@pytest.mark.parametrize("protocol", PARALLEL)
def test_a_protocol_gives_the_sequential_digest_under_mpi(protocol):
    check_under_mpi("carwash", MODELS["carwash"], protocol, ranks=2)


@pytest.mark.parametrize("protocol", PARALLEL)
def test_a_protocol_gives_the_sequential_digest_on_the_verilog(protocol):
    check("carwash", {"end": 80}, protocol, fabric="rtl", nodes=2)


@pytest.mark.parametrize("protocol", BY_LP)
def test_a_protocol_runs_on_32_bits_and_with_more_nodes_than_lps(protocol):
    check("echo", MODELS["echo"], protocol, fabric="model", profile="prototype", nodes=5)


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_every_protocol_gives_the_sequential_digest_on_every_machine(models, model):
    for protocol in PARALLEL:
        check_under_mpi(model, models[model], protocol, ranks=3)
        check(model, models[model], protocol, fabric="rtl", nodes=3)
        for partition, nodes in [("round-robin", 2), ("metis", 4), ("block", 9)]:
            for machine in FABRICS.values():
                placed = machine | {"partition": partition, "nodes": nodes}
                check(model, models[model], protocol, **placed)


@pytest.mark.parametrize(
    ("model", "options"),
    [
        *[
            ("carwash", {"variant": v})
            for v in ("feedback", "idle-feedback", "no-feedback", "seven")
        ],
        ("torus", {"end": 500}),
        ("torus", {"end": 500, "workload": "self"}),
        ("torus", {"end": 500, "constant": 1, "node_mean": 10}),
    ],
)
def test_each_refinement_needs_no_more_than_the_protocol_before_it(model, options):
    runs = {name: run(model, protocol=name, nodes=2, **options) for name in BY_LP}
    rounds = [runs[name]["rounds"] for name in SUPERSTEPS]
    assert rounds == sorted(rounds, reverse=True)
    assert runs["ctw"]["rounds"] == min(runs[name]["rounds"] for name in WINDOWS)
    assert runs["null"]["null_messages"] == max(runs[name]["null_messages"] for name in NULLS)


@pytest.mark.parametrize("protocol", [*NULLS, "srads"])
def test_lines_stay_in_order_on_a_network_that_reorders(protocol):
    options = {"size": 2, "end": 400, "workload": "self"}
    machine = {"fabric": "model", "nodes": 4, "link_latency": "table:1us=70,2ms=30"}
    figures = run("torus", protocol=protocol, **options, **machine)
    assert figures["digest"] == sequential_digest("torus", **options)


@pytest.mark.parametrize("protocol", BY_LP)
def test_a_source_does_not_fill_memory_with_the_whole_run(protocol):
    """The run has 200,000 events of 32 bytes or more. The first sends to a slower second."""
    figures = run("graph", topology="linear:2", end=1e6, protocol=protocol, nodes=1)
    assert figures["events_committed"] > 190_000
    assert figures["peak_memory_bytes"] < 200_000


@pytest.mark.parametrize("protocol", NULLS)
def test_a_cycle_without_lookahead_is_named(protocol, tmp_path):
    network = tmp_path / "network.dot"
    network.write_text(NETWORK % 0)
    message = refusal("queues", topology=network, protocol=protocol)
    assert "LP 1 (work) -> LP 2 (check) -> LP 1 (work)" in message
    assert "LP 0 -> LP 1 -> LP 0" in refusal("phold", lookahead=0, protocol=protocol)


@pytest.mark.parametrize(
    ("model", "options", "protocol", "instead"),
    [
        ("torus", {"size": 54, "end": 30}, "ctw", "ctw-local"),
        ("phold", {"end": 2}, "null", "conservative"),
        ("phold", {"end": 2}, "srads", "ctw"),
        ("phold", {"lps": 2000, "end": 2}, "superstep", "fet"),
    ],
)
def test_a_model_too_large_is_refused_for_a_protocol_that_fits(model, options, protocol, instead):
    assert instead in refusal(model, protocol=protocol, **options).split("; use ")[1]
    check(model, options, instead, nodes=2)


@pytest.mark.parametrize("protocol", [*WINDOWS, *SUPERSTEPS])
def test_rounds_need_neither_links_nor_lookahead(protocol):
    check("phold", {"lookahead": 0, "end": 0.5}, protocol, nodes=2)


@pytest.mark.parametrize("value", ["0", "-1", "soon", "nan"])
@pytest.mark.parametrize(("protocol", "option"), [("bounded-lag", "lag"), ("srads", "poll")])
def test_a_bad_period_is_refused_by_name(protocol, option, value):
    assert f"--{option}" in refusal("carwash", protocol=protocol, **{option: value})


@pytest.mark.parametrize(
    "option", ["optimism", "save-every", "pilot", "scale", "threshold", "lag", "poll"]
)
def test_a_bad_value_is_refused_even_by_a_protocol_that_would_not_heed_it(option):
    assert f"--{option}" in refusal("carwash", protocol="sequential", **{option: "-1"})


@pytest.mark.parametrize(
    ("option", "owner"),
    [("optimism", "timewarp"), ("threshold", "elastic"), ("lag", "bounded-lag")],
)
def test_an_option_of_another_protocol_is_named(option, owner):
    options = {option: 3, "end": 2, "nodes": 1}
    (warning,) = run("phold", protocol="conservative", **options)["warnings"]
    assert f"--{option} was not used" in warning
    assert run("phold", protocol=owner, **options)["warnings"] == []


def test_srads_warns_when_its_polls_do_not_match_the_model():
    done = call(PRN, "run", "carwash", "--json", *flags(protocol="srads", poll=100, nodes=1))
    assert json.loads(done.stdout)["order_slips"] > 0
    assert "out of order" in done.stderr


@pytest.mark.parametrize("protocol", ["null", "null-noself", "null-safetime"])
def test_on_one_node_the_time_is_that_of_the_events_and_the_nulls(protocol):
    costs = {"event_cost": "1ms", "control_cost": "3ms"}
    figures = run("carwash", fabric="model", nodes=1, protocol=protocol, **costs)
    spent = (figures["events_committed"] + 3 * figures["null_messages"]) / 1000
    assert figures["simulated_seconds"] == pytest.approx(spent, abs=0.002)


def test_srads_pays_for_its_polls_and_their_answers():
    costs = {"event_cost": "0", "control_cost": "1ms"}
    figures = run("carwash", fabric="model", nodes=1, protocol="srads", **costs)
    assert figures["simulated_seconds"] == pytest.approx(2 * figures["polls"] / 1000, rel=0.02)
