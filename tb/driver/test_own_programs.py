"""Programs with their own threads, messages and ranks."""

import json

import pytest

from harness import BUILD, call, flags, mpirun, run

SCENARIOS = BUILD / "driver" / "scenarios"
OVER_MPI = BUILD / "driver" / "own_messages"


def play(names, program=SCENARIOS, **options):
    done = call(program, names, *flags(**options), timeout=120)
    assert done.stdout.splitlines() == [f"{name}: ok" for name in names.split(",")]
    assert done.stderr == ""


@pytest.mark.parametrize("reduce", ["global", "target"])
@pytest.mark.parametrize("nodes", [1, 2, 7])
def test_threads_that_attach_never_get_a_message_from_before_gvt(nodes, reduce):
    for seed in range(3):
        play("+own-tokens,+only-clocks", nodes=nodes, reduce=reduce, seed=seed)


def test_threads_that_attach_have_every_service():
    play("+operations,+rounds,+gathers,+sizes,+restart,+tokens,+early-return", nodes=3)


@pytest.mark.parametrize("sanitizer", ["asan", "tsan"])
def test_the_sanitizers_are_silent_on_threads_that_attach(sanitizer):
    program = BUILD / sanitizer / "driver" / "scenarios"
    play("+own-tokens,+only-clocks,+rounds,+restart,own-tokens", program, nodes=4)
    for name, status in [("+fail-at-once", 1), ("+fail-in-flood", 1), ("+miss-start", 2)]:
        assert len(call(program, name, "--nodes=3", status=status).stderr.splitlines()) == 1


@pytest.mark.parametrize(
    "options",
    [
        *({"ack": ack} for ack in ("auto", "count", "tpa", "spa", "mixed")),
        *({"fabric": "model", "ack": ack} for ack in ("auto", "count", "host", "spa", "single")),
        {"fabric": "model", "ack": "tpa", "list_capacity": 1, "link_latency": "exp:300us"},
        {"fabric": "model", "ack": "count", "list_capacity": 1, "link_latency": "exp:300us"},
        {"fabric": "model", "ack": "count", "reduce": "target"},
    ],
    ids=str,
)
def test_own_messages_count_under_every_algorithm(options):
    play("own-tokens,only-clocks", nodes=3, **options)


def test_nodes_that_count_keep_to_a_small_quota():
    play("+own-tokens,only-receiving", nodes=2, ack="count", list_capacity=2)
    refused = call(SCENARIOS, "tokens", "--ack=count", "--list-capacity=0", status=2)
    assert "--list-capacity must be" in refused.stderr


@pytest.mark.parametrize(
    ("how", "options", "ack"),
    [("attach", [], "count"), ("attach", ["--reduce=target"], "count"), ("run", [], "host")],
)
def test_three_of_four_ranks_never_get_a_message_from_before_gvt(how, options, ack):
    assert call(*mpirun(4), OVER_MPI, how, *options, timeout=120).stdout == f"3 nodes, {ack}\n"


def test_counting_needs_no_snapshot_where_ranks_reduce_in_a_tree():
    assert call(*mpirun(7), OVER_MPI, "attach", timeout=120).stdout == "6 nodes, count\n"


def test_a_model_under_prn_main_runs_on_a_communicator_and_prints_on_its_first_rank():
    figures = json.loads(call(*mpirun(4), OVER_MPI, "model", timeout=60).stdout)
    assert (figures["fabric"], figures["nodes"]) == ("mpi", 3)


def test_the_examples_run():
    done = call(*mpirun(4), BUILD / "examples" / "own_mpi", timeout=120)
    assert done.stdout == "GVT has passed 1000 on 3 ranks\n"
    done = call(BUILD / "examples" / "own_openmp", "--nodes=3", timeout=120)
    assert done.stdout == "GVT has passed 1000 on 3 threads\n"


@pytest.mark.parametrize(
    "protocol", ["timewarp", "elastic", "conservative", "three-phase", "ctw", "null"]
)
def test_a_model_has_one_digest_under_counting(protocol):
    model = {"lps": 64, "end": 20}
    expected = run("phold", protocol="sequential", **model)["digest"]
    for machine in ({"nodes": 2}, {"nodes": 5, "reduce": "target"}):
        assert (
            run("phold", protocol=protocol, ack="count", **machine, **model)["digest"] == expected
        )
