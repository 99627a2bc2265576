"""Whole runs on the simulated fabrics. The GVT checker is on in every one."""

import functools
import itertools
import re

import pytest

from harness import PRN, ROOT, call, flags, run
from system.machines import circuit_gives_its_file, needs_circuits

PROFILES = ["modern", "prototype"]
WORKLOADS = {
    "phold": ("phold", {"lps": 64, "end": 4}),
    "phold without lookahead": ("phold", {"lps": 64, "end": 3, "lookahead": 0}),
    "logic": ("logic", {"bits": 4, "cycles": 2}),
}


def simulate(workload, **options):
    model, settings = WORKLOADS[workload]
    return run(model, **{**settings, **options})


@functools.cache
def sequential_digest(workload, seed, **options):
    return simulate(workload, protocol="sequential", seed=seed, **options)["digest"]


def check_digests(workload, seeds, size=None, **options):
    """Odd seeds run on links that reorder."""
    size = size or {}
    rolled_back = 0
    for seed in seeds:
        latency = "exp:20us" if seed % 2 else "10us"
        figures = simulate(workload, seed=seed, link_latency=latency, **size, **options)
        assert figures["digest"] == sequential_digest(workload, seed, **size), f"seed {seed}"
        rolled_back += figures["events_rolled_back"]
    assert rolled_back > 0


def without_wall_time(figures):
    of_the_simulator = {"wall_seconds", "setup_seconds", "events_per_second", "clocked_cycles"}
    return {key: figures[key] for key in figures.keys() - of_the_simulator}


@pytest.mark.parametrize("workload", WORKLOADS)
@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("nodes", [2, 3, 4])
def test_rtl_gives_the_sequential_digest(nodes, profile, workload):
    check_digests(workload, range(nodes, nodes + 8), fabric="rtl", nodes=nodes, profile=profile)


@pytest.mark.parametrize("workload", WORKLOADS)
@pytest.mark.parametrize("profile", PROFILES)
def test_rtl_gives_the_sequential_digest_on_32_nodes(profile, workload):
    check_digests(workload, [1, 2], fabric="rtl", nodes=32, profile=profile)


@pytest.mark.parametrize("workload", WORKLOADS)
@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("nodes", [2, 3, 4, 32])
def test_model_gives_the_sequential_digest(nodes, profile, workload):
    check_digests(workload, range(1, 21), fabric="model", nodes=nodes, profile=profile)


@pytest.mark.slow
@pytest.mark.parametrize("workload", WORKLOADS)
@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize(("fabric", "seeds"), [("rtl", 10), ("model", 200)])
@pytest.mark.parametrize("nodes", [2, 3, 4, 32])
def test_many_more_seeds_give_the_sequential_digest(nodes, fabric, seeds, profile, workload):
    check_digests(workload, range(100, 100 + seeds), fabric=fabric, nodes=nodes, profile=profile)


@pytest.mark.parametrize("workload", WORKLOADS)
@pytest.mark.parametrize(
    ("nodes", "profile", "seeds"),
    [
        (256, "modern", [1, 2]),
        (256, "prototype", [3]),
        (1024, "modern", [1]),
        pytest.param(256, "prototype", range(4, 24), marks=pytest.mark.slow),
        pytest.param(1024, "prototype", range(2, 6), marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_model_gives_the_sequential_digest_on_a_large_machine(nodes, profile, seeds, workload):
    size = {"bits": 8} if workload == "logic" else {"lps": 1024, "end": 2 if nodes < 1024 else 1}
    check_digests(workload, seeds, size, fabric="model", nodes=nodes, profile=profile)


@pytest.mark.parametrize("fabric", ["rtl", "model"])
def test_one_node_runs_too(fabric):
    assert simulate("phold", fabric=fabric, nodes=1)["digest"] == sequential_digest("phold", 1)


@needs_circuits
@pytest.mark.parametrize("name", ["c17", "c6288", "s27", "s1238", "s5378", "s38584"])
def test_a_benchmark_circuit_gives_its_expected_outputs_on_rtl(name, tmp_path):
    assert circuit_gives_its_file(name, tmp_path, fabric="rtl", nodes=4)


@pytest.mark.parametrize("fabric", ["rtl", "model"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"profile": "prototype"},
        {"ack": "spa"},  # which sets timers
        {"reduce": "target", "nodes": 3},
    ],
    ids=str,
)
def test_skipping_idle_time_changes_no_figure(fabric, options):
    options = {"fabric": fabric, "lps": 16, "end": 3, "link_latency": "exp:20us", **options}
    skipping = simulate("phold", **options)
    clocking = simulate("phold", idle_skip="off", **options)
    assert without_wall_time(skipping) == without_wall_time(clocking)
    if fabric == "rtl":
        assert skipping["clocked_cycles"] < clocking["clocked_cycles"]
        assert clocking["clocked_cycles"] == pytest.approx(clocking["network_cycles"], abs=1)


def test_events_ten_times_as_long_take_the_simulator_less_than_twice_the_work():
    short, long = (simulate("phold", fabric="rtl", event_cost=cost) for cost in ("100us", "1ms"))
    assert long["network_cycles"] > 5 * short["network_cycles"]
    assert long["clocked_cycles"] < 2 * short["clocked_cycles"]
    assert long["ap_instructions"] < 2 * short["ap_instructions"]


def test_gvt_lags_by_less_than_10_us_under_light_load_in_the_modern_profile():
    figures = simulate("phold", fabric="rtl", event_cost="exp:1ms", end=10)
    assert 0 < figures["gvt_lag_ns"]["mean"] < 10_000
    assert figures["gvt_lag_ns"]["mean"] < figures["gvt_lag_ns"]["max"]
    assert 0 < figures["ack_ns"]["mean"] <= figures["ack_ns"]["max"]


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("ack", ["tpa", "spa", "host"])
def test_an_ap_takes_about_as_long_on_model_as_on_rtl(ack, profile):
    """If this fails after a change to the firmware, `make ap-costs` measures it again."""
    options = {"profile": profile, "ack": ack, "event_cost": "exp:1ms", "end": 6, "seed": 2}
    rtl, model = (simulate("phold", fabric=fabric, **options) for fabric in ("rtl", "model"))
    pass_on_rtl = rtl["ap_busy_seconds"] / rtl["ap_passes"]
    assert model["ap_busy_seconds"] / model["ap_passes"] == pytest.approx(pass_on_rtl, rel=0.15)
    for delay in ("gvt_lag_ns", "ack_ns") if ack == "tpa" else ():
        assert model[delay]["mean"] == pytest.approx(rtl[delay]["mean"], rel=0.25)


def test_a_runs_waveform_keeps_simulated_time_and_changes_no_figure(tmp_path):
    wave = tmp_path / "wave.vcd"
    options = {"fabric": "rtl", "profile": "prototype", "lps": 8, "end": 2, "event_cost": "1ms"}
    figures = simulate("phold", vcd=wave, **options)
    assert without_wall_time(figures) == without_wall_time(simulate("phold", **options))
    text = wave.read_text()
    assert re.search(r"\$timescale\s+1ns", text)
    times = [int(time) for time in re.findall(r"^#(\d+)$", text, re.MULTILINE)]
    assert min(later - earlier for earlier, later in itertools.pairwise(times)) == 150 / 2
    assert times[-1] > figures["simulated_seconds"] * 1e9


def test_too_little_address_space_for_the_68020s_is_reported():
    limited = ("sh", "-c", 'ulimit -v 3000000 && exec "$@"', "sh")
    done = call(*limited, PRN, "run", "phold", "--fabric", "rtl", "--nodes", 4, status=1)
    assert "1 GiB of executable address space" in done.stderr


def test_the_demo_checks_itself():
    assert "OK: every product is right" in call(ROOT / "sim" / "cosim" / "demo.sh", PRN).stdout


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"fabric": "rtl", "nodes": 33}, "at most 32 nodes"),
        ({"fabric": "rtl", "ack": "single"}, "lost"),
        ({"fabric": "rtl", "fifo_depth": 8}, "--fabric model"),
        ({"fabric": "model", "fifo_depth": 1}, "fifo-depth"),
        ({"fabric": "model", "trees": 2}, "--reduce target"),
        ({"fabric": "model", "reduce": "target", "trees": 5}, "trees"),
    ],
    ids=str,
)
def test_a_machine_that_cannot_be_had_is_refused(options, cause):
    assert cause in call(PRN, "run", "phold", *flags(**options), status=2).stderr
