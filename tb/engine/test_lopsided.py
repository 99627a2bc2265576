"""Models of extreme shapes, from lopsided.c. Where work must grow linearly, the size is one that
takes a second at most, and for which quadratic work takes many times the limit of CPU time."""

import json

import pytest

from harness import BUILD, CLEAN, PRN, call, flags, mpirun

LOPSIDED = BUILD / "engine" / "lopsided"
CPU_LIMIT = ["prlimit", "--cpu=20"]


def run(env=None, **options):
    return json.loads(call(*CPU_LIMIT, LOPSIDED, "--json", *flags(**options), env=env).stdout)


@pytest.mark.parametrize("hidden", ["", "-FMA,-AVX2,-FMA4", "-FMA,-AVX2,-FMA4,-AVX,-SSE4_1"])
def test_draws_have_the_same_bits_on_every_cpu(hidden):
    env = CLEAN | {"GLIBC_TUNABLES": f"glibc.cpu.hwcaps={hidden}"}
    assert (
        run(env, shape="draws", size=100000, protocol="sequential")["digest"] == "fc9199fc4a4f0133"
    )


@pytest.mark.parametrize("protocol", ["null", "null-noself", "null-safetime"])
def test_events_held_on_a_short_link_are_not_searched_again_and_again(protocol):
    model = {"shape": "backlog", "size": 100000}
    figures = run(protocol=protocol, nodes=1, **model)
    assert figures["digest"] == run(protocol="sequential", **model)["digest"]


def test_a_turn_of_a_hub_does_not_visit_all_its_lines():
    model = {"shape": "hub", "size": 200000}
    figures = run(protocol="null-safetime", nodes=1, **model)
    assert figures["digest"] == run(protocol="sequential", **model)["digest"]


def test_metis_is_not_slowed_by_lps_that_the_pilot_finds_isolated():
    words = flags(lps=400000, remote=0.01, end=0.5, nodes=2, partition="metis", pilot=100000)
    figures = json.loads(call(*CPU_LIMIT, PRN, "run", "phold", "--json", *words).stdout)
    assert max(node["lps"] for node in figures["per_node"]) < 0.55 * figures["lps"]


@pytest.mark.parametrize("ranks", [0, 2])
def test_records_come_in_order_from_bounded_memory(ranks):
    """They are 150 MB, and a process may have 100."""
    machine = flags(fabric="mpi") if ranks else flags(nodes=2)
    words = [LOPSIDED, "--json", *flags(shape="records", size=100000, memory="8M"), *machine]
    done = call(*(mpirun(ranks) if ranks else ()), "prlimit", f"--data={10**8}", *words)
    assert json.loads(done.stdout)["results"]["records"] == 6 * 100001


def test_records_that_cannot_be_kept_fail_the_run():
    words = flags(shape="records", size=100000)
    done = call(LOPSIDED, *words, env=CLEAN | {"TMPDIR": "/no/such/folder"}, status=1)
    assert "cannot keep the run's records in /no/such/folder" in done.stderr
