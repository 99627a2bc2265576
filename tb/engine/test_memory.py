"""--memory: optimism gives way, the digest stays, and a real shortage is named."""

import pytest

from harness import PRN, call, flags, run

PHOLD = {"lps": 512, "end": 20}
FABRICS = [{"fabric": "threads", "nodes": 2}, {"fabric": "threads", "nodes": 5}]


@pytest.mark.parametrize("where", FABRICS)
@pytest.mark.parametrize("protocol", ["timewarp", "elastic", "conservative"])
@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("phold", PHOLD),
        ("phold", {**PHOLD, "state": 4096}),
        ("phold", {**PHOLD, "lookahead": 0, "population": 8, "remote": 1}),
        ("logic", {"cycles": 10}),
        ("carwash", {"end": 300}),
    ],
)
def test_twice_the_sequential_memory_is_enough(model, options, protocol, where):
    expected = run(model, protocol="sequential", **options)
    memory = 2 * expected["peak_memory_bytes"]
    figures = run(model, protocol=protocol, memory=memory, **options, **where)
    assert figures["digest"] == expected["digest"]


def test_a_node_commits_what_its_own_rollback_set_free():
    """No output announces those steps. A node that sleeps on them hangs about one run in four."""
    expected = run("logic", protocol="sequential", cycles=10)
    words = flags(cycles=10, nodes=5, memory=2 * expected["peak_memory_bytes"])
    for _ in range(15):
        assert expected["digest"] in call(PRN, "run", "logic", *words, timeout=60).stdout


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_cancelling_back_never_undoes_what_another_node_committed(seed):
    """The checker of the simulated fabrics fails the run if GVT falls or passes a rollback. A gate
    that switches early schedules many events, which no window of optimism bounds."""
    options = {"bits": 6, "cycles": 6, "seed": seed}
    machine = {
        "fabric": "model",
        "nodes": 3,
        "event_cost": "exp:100us",
        "link_latency": "exp:300us",
    }
    expected = run("logic", protocol="sequential", **options)
    figures = run("logic", memory=2 * expected["peak_memory_bytes"], **options, **machine)
    assert figures["digest"] == expected["digest"]
    assert figures["cancelbacks"] > 0


@pytest.mark.parametrize("protocol", ["sequential", "timewarp", "conservative", "three-phase"])
@pytest.mark.parametrize(("memory", "cause"), [("1K", "LPs alone"), ("24K", "pending events")])
def test_too_little_memory_is_named(protocol, memory, cause):
    words = flags(protocol=protocol, memory=memory, population=8, nodes=2, **PHOLD)
    message = call(PRN, "run", "phold", *words, status=1).stderr
    assert cause in message
    assert f"--memory is {memory[:-1]} KiB" in message


def test_a_longer_run_holds_no_more():
    short, long = (run("phold", lps=512, end=end, nodes=2, optimism=64) for end in (50, 500))
    assert long["peak_memory_bytes"] < 2 * short["peak_memory_bytes"]
