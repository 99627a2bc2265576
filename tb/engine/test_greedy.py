"""What a process holds, by the system's count, on the models of greedy.c and on large ones."""

import json
import re

import pytest

from harness import BUILD, PRN, call, flags, mpirun, run

GREEDY = BUILD / "engine" / "greedy"
TIME = ["/usr/bin/time", "-f", "resident %M"]


def resident_mib(done):
    return [int(kib) / 1024 for kib in re.findall(r"resident (\d+)", done.stderr)]


def greedy(*launcher, **options):
    return json.loads(call(*launcher, GREEDY, "--json", *flags(**options)).stdout)


@pytest.mark.parametrize("protocol", ["timewarp", "conservative", "sls"])
def test_messages_in_transit_count(protocol):
    words = flags(shape="flood", nodes=2, memory="64M", protocol=protocol)
    done = call(*TIME, GREEDY, "--json", *words)
    assert resident_mib(done)[0] < 128
    expected = greedy(shape="flood", protocol="sequential")
    assert json.loads(done.stdout)["digest"] == expected["digest"]


@pytest.mark.parametrize("shape", ["burst", "hoard"])
def test_one_pass_cannot_go_far_past_the_limit(shape):
    done = call(*TIME, GREEDY, *flags(shape=shape, nodes=2, memory="64M"), status=1)
    assert "--memory is 64 MiB" in done.stderr
    assert resident_mib(done)[0] < 128


def test_a_handler_finishes_when_the_system_refuses_memory():
    """The model does not look for NULL, and a jump out of it would skip destructors in C++."""
    words = flags(shape="hoard", protocol="sequential")
    done = call("prlimit", f"--as={300 << 20}", GREEDY, *words, status=1)
    assert "the system refused" in done.stderr


@pytest.mark.parametrize("shape", ["overrun", "stale"])
def test_address_sanitizer_sees_blocks(shape):
    words = flags(shape=shape, protocol="sequential")
    done = call(BUILD / "asan" / "engine" / "greedy", *words, status=None)
    assert done.returncode
    assert "AddressSanitizer" in done.stderr


@pytest.mark.parametrize("protocol", ["sls", "ctw"])
def test_no_table_grows_as_nodes_times_lps(protocol):
    words = flags(lps=300000, population=0, end=1, protocol=protocol, nodes=32, fabric="model")
    done = call(*TIME, PRN, "run", "phold", "--json", *words)
    counted = json.loads(done.stdout)["peak_memory_bytes"] / 2**20
    assert resident_mib(done)[0] < counted + 40 < 120


def test_the_limit_is_for_all_nodes_together_under_every_protocol():
    words = flags(lps=300000, population=0, end=1, protocol="sls", nodes=8, memory="32M")
    assert "--memory is 32 MiB" in call(PRN, "run", "phold", *words, status=1).stderr


def test_a_run_that_memory_held_back_says_so():
    model = {"lps": 1024, "population": 4, "end": 2, "nodes": 4, "fabric": "model", "ack": "count"}
    assert "--memory held the run back" in run("phold", memory="230K", **model)["warnings"][0]
    assert not run("phold", memory="64M", **model)["warnings"]


def test_a_rank_holds_only_its_share_of_the_links():
    def held(ranks):
        words = flags(size=400, end=1, partition="block", fabric="mpi")
        return json.loads(call(*mpirun(ranks), PRN, "run", "torus", "--json", *words).stdout)

    assert held(3)["peak_memory_bytes"] < 1.1 * held(1)["peak_memory_bytes"]


@pytest.mark.parametrize(
    ("protocol", "known"), [("timewarp", 34), ("conservative", 34), ("sls", 100)]
)
def test_a_model_may_declare_only_what_is_local(protocol, known):
    figures = greedy(*mpirun(3), shape="ring", fabric="mpi", protocol=protocol, balance="random")
    assert figures["results"]["known"] == known
    assert figures["digest"] == greedy(shape="ring", protocol="sequential")["digest"]
