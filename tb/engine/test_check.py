"""--check, and the story of a crash. mistaken.c errs first at LP 5 and time 30."""

import json
import signal
import subprocess

import pytest

from harness import BUILD, PRN, ROOT, call
from strangers import command, complaint_of, figures_of, outcome

MODELS = [model["name"] for model in json.loads(call(PRN, "list", "--json").stdout)["models"]]
EXAMPLES = [
    path.stem for path in (ROOT / "sw/examples").glob("*.c") if "prn_main(" in path.read_text()
]


@pytest.mark.parametrize(
    ("mistake", "time", "rule", "remedy"),
    [
        ("global", 30, "event handler wrote to a global or static variable (events_seen)", "state"),
        ("global-in-commit", 30, "commit handler wrote to a global", "prn_tally()"),
        ("global-in-finish", 60, "finish handler wrote to a global", "prn_tally()"),
        ("shared", 30, "wrote to `shared`, at byte 8", "state"),
        ("payload", 30, "wrote to the payload", "copy"),
        ("malloc", 30, "wrote to memory from malloc", "prn_alloc()"),
        ("malloc-behind-malloc", 30, "wrote to memory from malloc", "prn_alloc()"),
        ("malloc-in-start", 30, "wrote to memory from malloc", "prn_alloc()"),
        ("malloc-in-event", 30, "keeps memory from malloc", "prn_alloc()"),
        ("past-state", 30, "past the end of its state, of 60 bytes", "index"),
        ("past-block", 30, "past the end of a block of 24 bytes", "index"),
        ("rand", 30, "called rand()", "prn_uniform()"),
        ("drand48", 30, "called rand() or one of its kin", "prn_uniform()"),
        ("clock", 30, "left another state", "clock"),
        ("padding", 30, "whose byte 4 is unset", "memset()"),
        ("padding-in-start", 0, "start handler sent a payload whose byte 4", "memset()"),
        ("padding-after-call", 30, "unset padding", "memset()"),
        ("padding-by-state", 30, "unset bytes", "memset()"),
        ("pointer", 30, "sent a pointer", "index"),
        ("pointer-to-block", 30, "sent a pointer", "index"),
        ("reverse", 30, "reverse handler did not restore byte 32 of the state", "prn_keep()"),
    ],
)
def test_a_mistake_is_named_with_its_first_lp_and_time(mistake, time, rule, remedy):
    message = complaint_of("mistaken", 1, check=True, mistake=mistake)
    assert f"LP 5 at time {time}:" in message
    assert rule in message
    assert remedy in message


@pytest.mark.parametrize("mistake", ["malloc", "global", "shared", "rand"])
def test_the_first_is_named_though_there_is_too_much_memory_to_compare_each_time(mistake):
    message = complaint_of("mistaken", 1, check=True, mistake=mistake, table=2**25)
    assert "LP 5 at time 30:" in message


def test_results_are_compared_as_well_as_digests():
    assert "differs in its results" in complaint_of("mistaken", 1, check=True, mistake="result")


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("mistaken", {}),
        ("mistaken", {"mistake": "harmless"}),
        ("mistaken", {"mistake": "pointer-in-state"}),
        ("reneging", {"interval": 5, "precision": 0.2}),
        ("awkward", {"heap": 100, "payload": 50, "state": 3, "storm": 5}),
        ("awkward", {"heap": 100, "origin": 2**47 - 2**36}),
        ("awkward", {"heap": 100, "build": BUILD / "asan"}),
    ],
)
def test_a_sound_model_passes_with_the_outcome_of_a_plain_run(model, options):
    figures = figures_of(model, check=True, **options)
    assert figures["checked"]
    assert outcome(figures) == outcome(figures_of(model, protocol="sequential", **options))


@pytest.mark.parametrize("model", MODELS)
def test_every_built_in_model_passes(model):
    size = ["--cycles", 5] if model == "logic" else ["--end", 20]
    assert "no mistake" in call(PRN, "run", model, "--check", *size).stdout


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_example_passes(example):
    assert "no mistake" in call(BUILD / "examples" / example, "--check", "--end", 2).stdout


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"mistake": "external"}, "can neither save nor compare"),
        ({"ranks": 2}, "without MPI"),
        ({"resume": "a"}, "cannot be used with"),
    ],
)
def test_what_cannot_be_checked_is_refused(options, cause):
    assert cause in complaint_of("mistaken", 2, check=True, **options)


@pytest.mark.parametrize("machine", [{"protocol": "sequential"}, {"fabric": "model"}, {"nodes": 3}])
@pytest.mark.parametrize(
    ("mistake", "number"),
    [("null", signal.SIGSEGV), ("recursion", signal.SIGSEGV), ("abort", signal.SIGABRT)],
)
def test_a_crash_tells_its_lp_and_time(mistake, number, machine):
    words = ["prlimit", "--core=0", *command("mistaken", mistake=mistake, **machine)]
    message = call(*words, status=-number, timeout=60).stderr
    assert "the event handler of LP 5 at time 30" in message
    assert number.name in message
    if machine != {"nodes": 3}:
        assert ("was speculative" in message) == ("fabric" in machine)
        assert ("prn_raise()" in message) == ("fabric" in machine)


def test_an_uncaught_exception_tells_its_lp_and_time(tmp_path):
    (tmp_path / "throws.cpp").write_text(
        """#include <prn/sim.h>
        int main(int argc, char **argv) {
            prn_model model = {sizeof model};
            model.setup = [](prn_sim *sim, void *) { return prn_declare_lps(sim, 1, 0), 0; };
            model.start = [](prn_lp *lp, void *) { prn_schedule(lp, 0, 7, nullptr, 0); };
            model.event = [](prn_lp *, void *, const prn_event *) { throw 1; };
            return prn_main(&model, argc, argv);
        }"""
    )
    linking = [f"-L{BUILD}/lib", f"-Wl,-rpath,{BUILD}/lib", "-lprn"]
    call("g++", f"-I{ROOT}/sw/include", "throws.cpp", *linking, cwd=tmp_path)
    message = call("prlimit", "--core=0", tmp_path / "a.out", status=-signal.SIGABRT).stderr
    assert "LP 0 at time 7 threw an exception" in message


def test_a_handler_that_never_returns_is_reported_and_the_run_can_be_ended():
    words = ["timeout", "--signal=KILL", 120, *command("mistaken", mistake="loop", nodes=1)]
    with subprocess.Popen(map(str, words), stderr=subprocess.PIPE, text=True) as process:
        assert "LP 5 at time 30 has not returned" in process.stderr.readline()
        process.terminate()
        assert "LP 5 at time 30 did not return" in process.stderr.read()
