"""Models written for ROSS. Figures marked as ROSS's come from running them on ROSS dc3a6a0."""

import hashlib
import json
import re

import pytest

from harness import BUILD, CLEAN, ROOT, call, make, mpirun

DEPOTS = BUILD / "ross" / "depots"
SPARSE = ("--mapping=2", "--spacing=1000003")
SEEDED = ("--rng-seed1=1", "--rng-seed2=2", "--rng-seed3=3", "--rng-seed4=2147483647")
# ROSS's net events, and a hash of the sorted lines that the LPs print.
ON_ROSS = {
    (): (4761, "e92013ea38236c80"),
    ("--mapping=1", "--nkp=24"): (4761, "cb1937b9599d6aa5"),
    SPARSE: (4722, "100e1f3921cd1f5e"),
    SEEDED: (4532, "124c968230ed37f4"),
}
# What streams.c prints on ROSS for stream 12345.
VARIATES_ON_ROSS = """\
integer 8961c1c51653b11a 19404
ulong fb581ed5d514709c 38975
binomial e6d32a8b4a000906 218975
geometric 7eaa266cc626323c 319283
poisson 0110bed04d8d698e 429204
exponential d6647881a278dfc3 449204
pareto 188392b79a1ef0fa 469204
weibull d288c433875460de 489204
gamma c50b8cff5a6fdc23 536982
normal f5b3afd7a646cfe7 556982
segment eb8f47545ae5c6cf 576982
"""
MODEL = ("--prn-fabric=model", "--prn-nodes=5")
MODULI = (2147483647, 2147483543, 2147483423, 2147483323)
MULTIPLIERS = (45991, 207707, 138556, 49689)


def depots(*options, ranks=1, program=DEPOTS, **how):
    return call(*mpirun(ranks), program, *options, env=CLEAN, timeout=120, **how)


def figure(done, name):
    return int(re.search(rf"^\t{name} +(\d+)$", done.stdout, re.M)[1])


def result(done):
    lines = sorted(line + "\n" for line in done.stdout.splitlines() if line.startswith("LP "))
    digest = hashlib.sha256("".join(lines).encode()).hexdigest()[:16]
    return figure(done, "Net Events Processed"), digest


@pytest.mark.parametrize("stream", [0, 12345, 2**40 + 1])
def test_a_stream_is_that_of_the_paper_forwards_and_backwards(stream):
    output = call(BUILD / "ross" / "streams", "--", stream).stdout
    forward = [float.fromhex(text) for text in re.findall(r"uniform (\S+)", output)]
    for step, number in enumerate(forward, 1):
        total = sum(
            (-1) ** j * (11111111 * (j + 1) * pow(a, stream * 2**72 + step, m) % m) / m
            for j, (a, m) in enumerate(zip(MULTIPLIERS, MODULI, strict=True))
        )
        assert number == pytest.approx(total % 1, abs=1e-14)
    backward = [float.fromhex(text) for text in re.findall(r"reverse (\S+)", output)]
    assert len(backward) == 99
    assert backward == forward[-2::-1]


def test_every_distribution_gives_the_numbers_of_ross():
    assert call(BUILD / "ross" / "streams", "--", 12345).stdout.endswith(VARIATES_ON_ROSS)


def test_a_run_that_reaches_its_end_has_not_run_out_of_events():
    assert "ran out" not in depots("--end=20").stdout


@pytest.mark.parametrize("options", ON_ROSS)
def test_a_model_without_ties_gives_the_result_of_ross_in_every_mode(options):
    for ranks, synch in ((1, 1), (2, 2), (3, 3)):
        assert result(depots(*options, f"--synch={synch}", ranks=ranks)) == ON_ROSS[options]


@pytest.mark.parametrize(
    "options",
    [
        ("--synch=6",),
        ("--synch=2", *MODEL),
        ("--prn-protocol=elastic", *MODEL),
        ("--prn-protocol=null", *MODEL),
        ("--prn-protocol=bounded-lag", *MODEL),
        ("--prn-protocol", "sls", *MODEL),
        ("--prn-fabric=rtl", "--prn-nodes=4", "--prn-ack=count"),
    ],
)
def test_every_protocol_and_fabric_gives_that_result(options):
    assert result(depots(*options)) == ON_ROSS[()]


def test_rollbacks_restore_the_heap_and_withhold_output():
    done = depots("--synch=3", "--prn-keep-states", *MODEL)
    assert figure(done, "Events Rolled Back") > 200
    assert result(done) == ON_ROSS[()]


def test_ties_are_broken_alike_in_every_mode():
    alone = result(depots("--whole-times"))
    assert result(depots("--whole-times", "--synch=3", *MODEL)) == alone
    assert result(depots("--whole-times", "--synch=3", "--mapping=0", ranks=2)) == alone


def test_a_model_runs_on_its_own_communicator():
    assert result(depots("--on-odd-ranks", "--synch=3", ranks=4)) == ON_ROSS[()]


@pytest.mark.parametrize(
    ("fault", "finding"),
    [("counter", "did not restore the state"), ("stream", "left random stream 1 +1 numbers")],
)
def test_a_careless_reverse_handler_is_made_good_and_the_check_names_it(fault, finding):
    assert result(depots(f"--fault={fault}", *MODEL)) == ON_ROSS[()]
    complaint = depots(f"--fault={fault}", "--synch=6", status=1).stderr
    assert finding in complaint
    assert re.search(r"reverse handler of LP \d+, at time 0\.\d+", complaint)


def test_states_can_be_left_as_the_reverse_handler_left_them():
    assert "a copy was put back" in depots("--fault=counter", *MODEL).stderr
    assert result(depots("--fault=counter", "--prn-keep-states", *MODEL)) != ON_ROSS[()]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--fault=past",), "the offset, which must be 0 or more, -1"),
        (("--fault=nobody", *MODEL), "LP 1000000, which no PE has"),
        (("--fault=haste", "--synch=2", *MODEL), "lookahead of 0.25"),
        (("--fault=suspend", *MODEL), "tw_lp_suspend() with error 42"),
        (("--fault=error",), "event handler of LP 0, at time"),
        (("--fault=irreversible", *MODEL), "has no reverse handler"),
        (("--fault=hook",), "tw_trigger_gvt_hook_at()"),
    ],
)
def test_a_mistake_in_the_model_is_named(options, cause):
    assert cause in depots(*options, status=1).stderr


@pytest.mark.parametrize(
    ("ranks", "options", "reason"),
    [
        (1, ("--prn-fabric=threads", "--prn-nodes=2"), "two threads cannot run it"),
        (1, ("--prn-checkpoint=saved",), "in globals and on the heap"),
        (1, ("--prn-seed=2",), "--rng-seed1"),
        (1, ("--event-trace=1",), "instrumentation"),
        (1, ("--synch=4",), "--synch is 1, 2, 3, 5 or 6"),
        (1, ("--places=4294967296",), "too large"),
        (1, ("--end=soon",), "needs a number"),
        (1, ("--place",), "unknown option --place"),
        (2, (), "choose --synch=2"),
        (2, ("--synch=1",), "takes one rank"),
        (2, ("--synch=3", "--prn-fabric=rtl"), "takes one process"),
    ],
)
def test_what_would_be_unsound_is_refused_with_the_reason(ranks, options, reason):
    assert reason in depots(*options, ranks=ranks, status=2).stderr


def test_options_are_read_as_ross_reads_them(tmp_path):
    file = tmp_path / "arguments"
    file.write_bytes(("\ufeff# the seed\r\n" + "\r\n".join(SEEDED) + " # last\r\n").encode())
    done = depots("--sync=1", f"--args-file={file}", "--extramem=9", "--", "--end=1", "x")
    assert result(done) == ON_ROSS[SEEDED]
    assert "argument --end=1\nargument x\npast the end x\n" in done.stdout
    assert "--extramem has no effect" in done.stderr


def test_the_json_and_the_page_are_in_the_time_of_the_model(tmp_path):
    page = tmp_path / "run.html"
    output = depots("--prn-json", f"--prn-report={page}", *MODEL).stdout
    figures, _ = json.JSONDecoder().raw_decode(output[output.index("{") :])
    assert figures["events_committed"] == ON_ROSS[()][0]
    assert 199 < figures["last_event_time"] < figures["end"] == 200
    assert "<svg" in page.read_text()


CMAKE_PROJECTS = {
    "package": "find_package(ROSS CONFIG REQUIRED)\nlink_libraries(ROSS::ROSS)",
    "submodule": "add_subdirectory(ROSS)\nlink_libraries(ROSS)\n"
    'list(APPEND CMAKE_MODULE_PATH "${ROSS_SOURCE_DIR}/cmake")\n'
    "include(GetGitRevisionDescription)\nget_git_head_revision(branch commit)",
}


def test_an_installation_takes_the_place_of_ross(tmp_path):
    prefix, source = tmp_path / "prefix", ROOT / "tb" / "ross" / "depots.c"
    make("install", f"PREFIX={prefix}")
    folder = prefix / "share/prn/ross"
    programs = []
    for name, path in (("prn-ross", prefix / "lib/pkgconfig"), ("ross", folder)):
        found = call("pkg-config", "--cflags", "--libs", name, env={"PKG_CONFIG_PATH": path})
        programs.append(tmp_path / name)
        call("mpicc", source, *found.stdout.split(), "-o", programs[-1])
    for name, lines in CMAKE_PROJECTS.items():
        project = tmp_path / name
        project.mkdir()
        (project / "ROSS").symlink_to(folder)
        (project / "CMakeLists.txt").write_text(
            f"cmake_minimum_required(VERSION 3.16)\nproject(depots C)\n{lines}\n"
            f"add_executable(depots {source})\n"
        )
        call("cmake", "-S", project, "-B", project / "build", f"-DROSS_DIR={folder}", env=CLEAN)
        call("cmake", "--build", project / "build", env=CLEAN)
        programs.append(project / "build" / "depots")
    for program in programs:
        assert result(depots(program=program)) == ON_ROSS[()]
