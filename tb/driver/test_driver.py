"""The driver's promises and examples, on every fabric. The host programs check themselves."""

import os
import shutil
import signal

import pytest

from harness import BUILD, call, flags, mpirun

SCENARIOS = BUILD / "driver" / "scenarios"
VECTORS = "operations,whole-vectors,rounds,gathers"
MESSAGES = "sizes,restart,tokens,early-return"
EXAMPLES = {
    "minimum": "the lowest bid is 102, from node 2\n",  # of 150, 126 and 102
    "termination": "all 100 tasks are done\n",
    "gvt": "GVT has passed 100, and no token arrived behind it\n",
}
FAILURES = [
    ("fail-at-once", 1, "the cause"),
    ("fail-in-flood", 1, "the cause"),
    ("interrupt", 1, "interrupted"),
    ("miss-start", 2, "node 0 called prn_start(), but node 2 returned"),
    ("disagree", 2, "nodes 0 and 2 called prn_start() with different arguments"),
    ("miss-round", 2, "another node has left before round 2"),
]
FABRICS = ["threads", "model", "rtl", "mpi"]


def launch(*program, fabric="threads", nodes=3, transport="vader", status=0, **options):
    launcher = mpirun(nodes, transport) if fabric == "mpi" else []
    words = flags(fabric=fabric, nodes=nodes, **options)
    return call(*launcher, *program, *words, status=status, timeout=60)


def play(names, program=SCENARIOS, **options):
    done = launch(program, names, **options)
    assert done.stdout.splitlines() == [f"{name}: ok" for name in names.split(",")]


@pytest.mark.parametrize("fabric", FABRICS)
@pytest.mark.parametrize("example", EXAMPLES)
def test_each_example_runs_unchanged_on_every_fabric(example, fabric):
    assert launch(BUILD / "examples" / example, fabric=fabric).stdout == EXAMPLES[example]


@pytest.mark.parametrize("fabric", ["threads", "model", "mpi"])
def test_the_messages_of_a_host_that_only_polls_leave_all_the_same(fabric):
    play("polling", fabric=fabric, nodes=2)


def test_a_host_that_only_receives_gets_its_credits_back():
    play("only-receiving", fabric="model", nodes=2)


def test_termination_is_not_declared_while_vectors_lag_their_hosts():
    for seed in range(20):
        example = BUILD / "examples" / "termination"
        launch(example, fabric="model", nodes=2 + seed % 5, link_latency="exp:5us", seed=seed)


@pytest.mark.parametrize("profile", ["modern", "prototype"])
@pytest.mark.parametrize(
    ("fabric", "nodes"),
    [("threads", 1), ("threads", 2), ("threads", 9), ("model", 1), ("model", 5), ("rtl", 3)],
)
def test_vectors_and_messages_keep_their_promises(fabric, nodes, profile):
    play(f"{VECTORS},{MESSAGES}", fabric=fabric, nodes=nodes, profile=profile)


@pytest.mark.parametrize(
    ("nodes", "transport"), [(1, "vader"), (2, "vader"), (5, "vader"), (2, "tcp"), (4, "tcp")]
)
def test_one_mpi_job_keeps_them_on_one_system_after_another(nodes, transport):
    play(f"{VECTORS},{MESSAGES}", fabric="mpi", nodes=nodes, transport=transport)


@pytest.mark.parametrize("fabric", ["threads", "mpi"])
@pytest.mark.parametrize("ack", ["tpa", "spa", "spa-fifo", "mixed"])
def test_the_firmware_keeps_them_when_it_is_folded_into_the_nodes(ack, fabric):
    play(f"{VECTORS},{MESSAGES}", fabric=fabric, nodes=2, ack=ack)


@pytest.mark.parametrize("profile", ["modern", "prototype"])
@pytest.mark.parametrize(("fabric", "nodes"), [("threads", 1), ("threads", 8), ("mpi", 5)])
def test_counting_keeps_them_in_software(fabric, nodes, profile):
    names = f"{VECTORS},{MESSAGES},only-receiving"
    play(names, fabric=fabric, nodes=nodes, profile=profile, ack="count")


@pytest.mark.parametrize("reduce", ["target", "prefix", "interval"])
@pytest.mark.parametrize(("fabric", "seeds"), [("threads", 8), ("model", 8), ("mpi", 1)])
def test_masks_cover_the_nodes_that_a_target_depends_on(fabric, seeds, reduce):
    for seed in range(seeds):
        play("masks,tokens", fabric=fabric, nodes=4 + seed, reduce=reduce, seed=seed)


@pytest.mark.parametrize("sanitizer", ["asan", "tsan"])
@pytest.mark.parametrize("options", [{"nodes": 2}, {"nodes": 5}, {"nodes": 2, "ack": "tpa"}])
def test_the_sanitizers_are_silent_on_threads(sanitizer, options):
    program = BUILD / sanitizer / "driver" / "scenarios"
    play(f"{VECTORS},{MESSAGES},masks", program, reduce="target", **options)
    for name, status, _ in FAILURES:
        assert len(launch(program, name, status=status, **options).stderr.splitlines()) == 1


@pytest.mark.parametrize("fabric", ["threads", "model", "mpi"])
@pytest.mark.parametrize(("name", "status", "cause"), FAILURES)
def test_a_failure_on_one_node_ends_all_with_its_cause(name, status, cause, fabric):
    assert cause in launch(SCENARIOS, name, fabric=fabric, status=status).stderr


@pytest.mark.parametrize(
    ("name", "status", "cause"),
    [
        ("give-up", 1, "rank 1 gave up before the run"),
        ("exit-before-run", 1, "rank 1 gave up before the run"),
        ("connect-wrongly", 2, "prn_connect() names node 5000"),
    ],
)
def test_a_rank_that_never_runs_ends_the_job(name, status, cause):
    assert cause in launch(SCENARIOS, name, fabric="mpi", nodes=2, status=status).stderr


@pytest.mark.parametrize(("name", "status"), [("exit-in-run", 1), ("die", 128 + signal.SIGKILL)])
def test_a_rank_that_exits_or_is_killed_ends_the_job(name, status):
    launch(SCENARIOS, name, fabric="mpi", nodes=2, status=status)


def test_a_node_count_other_than_the_ranks_is_refused():
    done = call(*mpirun(2), SCENARIOS, "rounds", "--fabric=mpi", "--nodes=3", status=2)
    assert done.stderr.count("--nodes is 3, but the job has 2 ranks") == 1


def test_a_program_that_was_moved_finds_its_modules_through_the_environment(tmp_path):
    moved = shutil.copy(SCENARIOS, tmp_path)
    modules = tmp_path / "modules"
    modules.mkdir()
    (modules / "mpi.so").write_text("not a library")
    environment = {**os.environ, "PRN_MODULES": str(modules)}
    done = call(moved, "rounds", "--fabric=mpi", status=1, env=environment)
    assert f"cannot load the mpi fabric: {modules}/mpi.so" in done.stderr


@pytest.mark.parametrize("entry", ["prn_fabric_module", "prn_fabric_1"], ids=["1.0.0", "later"])
def test_a_module_of_another_build_is_refused(tmp_path, entry):
    source, module = tmp_path / "mpi.c", tmp_path / "mpi.so"
    source.write_text(f"void {entry}(void) {{ __builtin_trap(); }}")
    call("cc", "-shared", "-fPIC", source, "-o", module)
    environment = {**os.environ, "PRN_MODULES": str(tmp_path)}
    done = call(SCENARIOS, "rounds", "--fabric=mpi", status=1, env=environment)
    assert f"{module} is not from this build of prn" in done.stderr


@pytest.mark.slow
def test_thousands_of_short_runs_neither_hang_nor_go_wrong():
    for seed in range(2000):
        reduce = ["global", "target", "prefix", "interval"][seed % 4]
        play("tokens,early-return", nodes=1 + seed % 11, reduce=reduce, seed=seed)
