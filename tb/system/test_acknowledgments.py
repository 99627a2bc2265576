"""Every acknowledgment algorithm gives the sequential digest. In simulated time the GVT checker is
on, and fails a run whose GVT is too high or stops."""

import json

import pytest

from harness import CIRCUITS, PRN, call, flags, mpirun, run
from system.machines import check, check_at_random, needs_circuits

IN_HARDWARE = ["tpa", "spa", "spa-fifo", "host", "mixed"]
ALGORITHMS = [*IN_HARDWARE, "single"]
PHOLD = {"lps": 32, "end": 4, "remote": 0.5}


def latency(ack):
    return "20us" if ack == "spa-fifo" else "exp:20us"


def draw_firmware(rng, ack):
    """Short lists, and sequence numbers that wrap after a few messages."""
    pick = rng.choice
    return {
        "ack": ack,
        "profile": pick(["modern", "prototype"]),
        "protocol": pick(["timewarp", "timewarp", "conservative"]),
        "reduce": pick(["global", "global", "target", "prefix", "interval"]),
        "batching": "on" if ack == "spa-fifo" else pick(["on", "on", "off"]),
        "list_capacity": pick([1, 2, 3, 7, 255]),
        "first_sequence": 2**32 - rng.randrange(1, 8),
        "time_slice": pick([1, 3, 25]),
        "piggyback_wait": pick(["0", "20us", "1ms"]),
    }


def draw_machine(rng, ack):
    pick = rng.choice
    reordering = [] if ack == "spa-fifo" else ["exp:5us", "exp:100us", "table:1us=9,1ms=1"] * 2
    machine = {
        **draw_firmware(rng, ack),
        "nodes": pick([2, 3, 3, 4, 5, 7]),
        "event_cost": pick(["0", "1us", "exp:20us", "uniform:0,300us"]),
        "link_latency": pick(["0", "10us", "200us", *reordering]),
        "fifo_depth": pick([4, 5, 8, 256]),
    }
    if machine["reduce"] == "target" and ack != "single" and rng.random() < 0.5:
        machine["trees"] = pick([1, 2])
    return machine


@pytest.mark.parametrize("ack", ALGORITHMS)
@pytest.mark.parametrize(
    "seeds",
    [range(300), pytest.param(range(300, 3000), marks=pytest.mark.slow)],
    ids=["hundreds", "thousands"],
)
def test_on_model_over_random_machines(seeds, ack):
    check_at_random(ack, seeds, draw_machine, fabric="model")


@pytest.mark.parametrize("ack", ALGORITHMS)
def test_on_model_with_the_narrowest_sequence_numbers(ack):
    """With over 512 nodes they have 7 bits. Three of the nodes have LPs, and go round many times."""
    workload = {"lps": 3, "population": 2, "remote": 1, "end": 200}
    machine = {"nodes": 513, "link_latency": latency(ack), "optimism": 4, "event_cost": "exp:20us"}
    figures = check("phold", workload, fabric="model", ack=ack, reduce="global", **machine)
    assert figures["messages"] > 6 * 2**7


@pytest.mark.parametrize("ack", IN_HARDWARE)
@pytest.mark.parametrize("profile", ["modern", "prototype"])
@pytest.mark.parametrize(
    "options",
    [
        {"protocol": "timewarp"},
        {"protocol": "timewarp", "list_capacity": 2, "first_sequence": 2**32 - 3},
        {"protocol": "conservative"},
    ],
    ids=str,
)
def test_on_rtl_with_phold(options, profile, ack):
    workload = {**PHOLD, "lookahead": 0}
    machine = {"fabric": "rtl", "profile": profile, "link_latency": latency(ack)}
    figures = check("phold", workload, ack=ack, **machine, **options)
    assert (figures["events_rolled_back"] > 0) == (options["protocol"] == "timewarp")


@needs_circuits
@pytest.mark.parametrize("ack", IN_HARDWARE)
@pytest.mark.parametrize("cycles", [8, pytest.param(100, marks=pytest.mark.slow)])
def test_on_rtl_with_s1238(cycles, ack):
    workload = {"netlist": CIRCUITS / "s1238.bench", "cycles": cycles}
    figures = check("logic", workload, fabric="rtl", ack=ack, link_latency=latency(ack))
    assert figures["events_rolled_back"] > 0


@pytest.mark.parametrize("ack", IN_HARDWARE)
@pytest.mark.parametrize("network", ["target", "prefix"])
def test_on_rtl_with_a_target_specific_network(network, ack):
    machine = {"fabric": "rtl", "nodes": 6, "reduce": network, "link_latency": latency(ack)}
    check("graph", {"topology": "mixed:6", "end": 100}, ack=ack, **machine)


@pytest.mark.parametrize("ack", IN_HARDWARE)
def test_on_threads_over_random_settings(ack):
    check_at_random(ack, range(25), draw_firmware, fabric="threads", nodes=3)


@pytest.mark.parametrize("ack", IN_HARDWARE)
@pytest.mark.parametrize("protocol", ["timewarp", "conservative"])
def test_on_mpi(protocol, ack):
    workload = {**PHOLD, "lookahead": 0}
    words = flags(**workload, fabric="mpi", protocol=protocol, ack=ack, list_capacity=3)
    figures = json.loads(call(*mpirun(3), PRN, "run", "phold", "--json", *words).stdout)
    assert figures["digest"] == run("phold", protocol="sequential", **workload)["digest"]


def under_load(**options):
    workload = {"lps": 64, "end": 5, "remote": 1}
    return check("phold", workload, fabric="model", event_cost="2us", **options)


@pytest.mark.parametrize("ack", ["tpa", "spa", "host", "mixed", "single"])
def test_batches_form_under_load_unless_batching_is_off(ack):
    assert under_load(ack=ack)["batch_size"]["max"] > 1
    assert under_load(ack=ack, batching="off")["batch_size"] == {"mean": 1, "max": 1}


@pytest.mark.parametrize("ack", ALGORITHMS)
def test_a_list_fills_to_its_capacity_and_no_further(ack):
    figures = under_load(ack=ack, list_capacity=2, link_latency="100us")
    assert figures["outstanding_list"]["max"] == 2


@pytest.mark.parametrize("ack", ["host", "mixed"])
def test_acknowledgments_ride_on_return_traffic_and_only_on_that(ack):
    assert under_load(ack=ack, piggyback_wait="1ms")["acks_piggybacked"] > 0
    one_way = check("graph", {"topology": "linear:4", "end": 200}, fabric="model", ack=ack)
    assert one_way["acks_piggybacked"] == 0
    assert (one_way["acks_bare"] > 0) == (ack == "host")


def test_the_summary_gives_list_lengths_and_batch_sizes():
    summary = call(PRN, "run", "phold", *flags(**PHOLD, fabric="model")).stdout
    for row in ("Outstanding list", "Unacknowledged list", "Batch size"):
        assert row in summary


def test_time_warp_waits_for_credit_rather_than_outrun_its_antimessages():
    workload = {"lps": 12, "mean": "0.000002", "end": "0.00002", "lookahead": 0, "remote": 1}
    machine = {"nodes": 5, "event_cost": "exp:20us", "link_latency": "exp:100us"}
    figures = check("phold", {**workload, "seed": 370}, fabric="model", list_capacity=3, **machine)
    assert figures["events_rolled_back"] < 5 * figures["events_committed"]


@pytest.mark.parametrize("ack", ALGORITHMS)
def test_the_last_time_that_32_bits_hold_is_reached_and_nothing_wraps(ack):
    """PHOLD has a million ticks a unit, so many events are scheduled beyond 2^32."""
    workload = {"lps": 16, "remote": 1, "mean": 1000, "end": "4294.967294"}
    figures = check("phold", workload, fabric="model", profile="prototype", ack=ack)
    assert figures["messages"] > 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"ack": "single", "fabric": "rtl"}, "can be lost"),
        ({"ack": "single", "fabric": "threads"}, "can be lost"),
        ({"ack": "single", "fabric": "mpi"}, "can be lost"),
        ({"ack": "single", "loss": "on"}, "--loss on"),
        ({"ack": "single", "reduce": "target", "trees": 2}, "fewer --trees"),
        ({"ack": "spa-fifo", "link_latency": "exp:10us"}, "keep order"),
        ({"ack": "spa-fifo", "link_latency": "uniform:1us,2us", "fabric": "rtl"}, "keep order"),
        ({"ack": "spa-fifo", "batching": "off"}, "--batching on"),
        ({"profile": "prototype", "end": "4294.967296"}, "32 bits"),
        ({"list_capacity": 0}, "list-capacity"),
        ({"list_capacity": 16, "nodes": 1024}, "15"),
        ({"time_slice": 0}, "time-slice"),
        ({"batching": "maybe"}, "batching"),
        ({"piggyback_wait": "soon"}, "piggyback-wait"),
    ],
    ids=str,
)
def test_what_would_be_unsound_is_refused(options, cause):
    words = flags(**{"fabric": "model", **options})
    launcher = mpirun(2) if options.get("fabric") == "mpi" else []
    assert cause in call(*launcher, PRN, "run", "phold", *words, status=2).stderr
