"""A run that is saved and resumed is the unbroken run, and a bad checkpoint is refused."""

import functools
import json
import random
import signal
import subprocess
import time
from pathlib import Path

import pytest

from harness import BUILD, PRN, call, flags, run
from strangers import command, complaint_of, figures_of, outcome
from test_awkward import BUDGETED, BY_NULLS, IN_ROUNDS, draw_model, draw_system, seeds

KEPT = Path(__file__).parent / "version-1.checkpoint"
QUEUES = {"interval": 7.5, "seed": 3}

reneging = functools.partial(figures_of, "reneging")


def break_and_resume(seed, fabrics, file, build=BUILD):
    draw = random.Random(f"{fabrics} {seed}")
    model = draw_model(draw) | {"heap": draw.choice([1, 40, 3000]), "end": 60, "tokens": 2}
    model = {name: value for name, value in model.items() if name != "origin"}
    ends = [*sorted(draw.randrange(draw.choice([4, 60])) for _ in fabrics[1:]), 60]
    resuming = {}
    for fabric, end in zip(fabrics, ends, strict=True):
        system = draw_system(draw, model, fabric, ["sequential", *BUDGETED, *IN_ROUNDS, *BY_NULLS])
        if fabric == "mpi":
            system["ranks"] = system.pop("nodes")
        options = model | system | resuming | {"end": end, "checkpoint": file}
        figures = figures_of("awkward", build=build, **options)
        resuming = {"resume": file}
    assert outcome(figures) == outcome(figures_of("awkward", protocol="sequential", **model))
    assert not any("differ" in warning for warning in figures["warnings"])


@pytest.mark.parametrize("seed", seeds(20, 300))
def test_a_random_model_goes_on_from_machine_to_machine(seed, tmp_path):
    fabrics = random.Random(seed).choices(["threads", "model"], k=3)
    break_and_resume(seed, fabrics, tmp_path / "saved")


@pytest.mark.parametrize("seed", seeds(2, 40))
def test_so_it_does_from_ranks_to_other_ranks(seed, tmp_path):
    break_and_resume(seed, ["mpi", "threads", "mpi"] if seed % 2 else ["mpi"] * 3, tmp_path / "s")


@pytest.mark.parametrize("seed", seeds(2, 20))
@pytest.mark.parametrize("sanitizer", ["asan", "tsan"])
def test_the_sanitizers_are_silent(sanitizer, seed, tmp_path):
    break_and_resume(seed, ["threads"] * 3, tmp_path / "saved", BUILD / sanitizer)


@pytest.mark.parametrize("model", ["phold", "graph", "carwash", "torus", "min", "echo"])
def test_a_built_in_model_goes_on(model, tmp_path):
    run(model, end=7, checkpoint=tmp_path / "saved", nodes=2)
    resumed = run(model, end=15, resume=tmp_path / "saved", nodes=3)
    assert outcome(resumed) == outcome(run(model, end=15, protocol="sequential"))


@pytest.mark.parametrize("end", [0, 5, 10, 75, 101.3, 3000])
def test_statistics_timers_and_the_stopping_rule_go_on(end, tmp_path):
    model = QUEUES | {"precision": 0.12}
    reneging(end=end, checkpoint=tmp_path / "saved", nodes=3, **model)
    resumed = reneging(end=4000, resume=tmp_path / "saved", nodes=2, **model)
    assert outcome(resumed) == outcome(reneging(end=4000, protocol="sequential", **model))
    assert resumed["end_reason"] == "stopped"


def test_the_checkpoint_that_is_kept_still_resumes():
    resumed = reneging(resume=KEPT, interval=7.5)
    assert resumed["resumed_at"] == 40
    assert outcome(resumed) == outcome(reneging(**QUEUES))


def start_and_await(file, model="reneging", **options):
    """Starts a run with no end in sight, and returns once `file` has been replaced twice."""
    words = command(model, **{"end": 1e7} | options)
    process = subprocess.Popen(map(str, words), stderr=subprocess.PIPE, text=True)
    seen, deadline = set(), time.monotonic() + 60
    while len(seen) < 3 and time.monotonic() < deadline and process.poll() is None:
        seen.add(file.stat().st_mtime_ns if file.exists() else None)
        time.sleep(0.01)
    return process


def assert_resumes(folder, **options):
    words = command("reneging", resume=folder / "saved", end=0, **QUEUES)
    reached = float(call(*words, status=2).stderr.split("is at time ")[1].split(",")[0])
    model = QUEUES | {"end": 7.5 * (reached // 7.5 + 10)}
    resumed = reneging(resume=folder / "saved", series=folder / "series", **model, **options)
    assert outcome(resumed) == outcome(reneging(series=folder / "whole", nodes=1, **model))
    assert (folder / "series").read_text() == (folder / "whole").read_text()


@pytest.mark.parametrize("seed", seeds(3, 40))
def test_after_sigkill_at_any_moment_the_last_checkpoint_resumes(seed, tmp_path):
    draw = random.Random(seed)
    machine = {"nodes": 2, "protocol": draw.choice(["timewarp", "sequential", "ctw"])}
    files = {"checkpoint": tmp_path / "saved", "series": tmp_path / "series"}
    with start_and_await(
        tmp_path / "saved", checkpoint_every="1ms", **files, **machine, **QUEUES
    ) as process:
        time.sleep(draw.random() / 20)
        process.kill()
    assert_resumes(tmp_path)


@pytest.mark.parametrize("protocol", ["timewarp", "null-safetime"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_saves_itself(number, protocol, tmp_path):
    files = {"checkpoint": tmp_path / "saved", "series": tmp_path / "series"}
    with start_and_await(
        tmp_path / "series", protocol=protocol, nodes=2, **files, **QUEUES
    ) as process:
        process.send_signal(number)
        assert f"go on with --resume {tmp_path}/saved" in process.communicate(timeout=60)[1]
    assert process.returncode == 1
    assert_resumes(tmp_path)


@pytest.mark.parametrize("protocol", ["null", "bounded-lag"])
def test_cuts_keep_coming_where_times_are_doubles(protocol, tmp_path):
    saved, model = tmp_path / "saved", {"doubles": 1, "rounds": 10**12}
    machine = {"protocol": protocol, "nodes": 2, "end": 1e300}
    with start_and_await(
        saved, "watchdogs", checkpoint=saved, checkpoint_every="1ms", **machine, **model
    ) as process:
        try:
            time.sleep(0.3)
            process.send_signal(signal.SIGINT)
            message = process.communicate(timeout=30)[1]
        finally:
            process.kill()
    model["end"] = float(message.split("interrupted at time ")[1].split(";")[0]) + 100
    resumed = figures_of("watchdogs", resume=saved, nodes=1, **model)
    assert outcome(resumed) == outcome(figures_of("watchdogs", nodes=1, **model))


def flip(data, at):
    return data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: b"", "empty"),
        (lambda data: b"time,length\n", "not a checkpoint"),
        (lambda data: data[:5], "cut off"),
        (lambda data: data[: len(data) // 2], "cut off"),
        (lambda data: data[:-24], "cut off"),
        (lambda data: data + b"\n", "damaged"),
        (lambda data: flip(data, 200), "damaged"),
        (lambda data: flip(data, len(data) - 1), "damaged"),
        (lambda data: flip(data, 8), "version 5, from a later prn"),
    ],
)
def test_a_spoilt_checkpoint_is_refused_with_its_cause(change, cause, tmp_path):
    (tmp_path / "spoilt").write_bytes(change(KEPT.read_bytes()))
    assert cause in complaint_of("reneging", 2, resume=tmp_path / "spoilt", **QUEUES)


@pytest.mark.parametrize(
    ("model", "options", "cause"),
    [
        ("awkward", {}, "differ in the model: awkward and reneging"),
        ("reneging", QUEUES | {"seed": 4}, "differ in --seed: 4 and 3"),
        ("reneging", QUEUES | {"patience": 1}, "differ in --patience: 1 and 0.25"),
        ("reneging", QUEUES | {"warm_up": 1}, "differ in the warm-up"),
        ("reneging", QUEUES | {"end": 39}, "is at time 40, after the end of this run, 39"),
    ],
)
def test_the_checkpoint_of_another_run_is_refused(model, options, cause):
    assert cause in complaint_of(model, 2, resume=KEPT, **options)


def test_an_input_may_move_but_not_change(tmp_path):
    def words(name, *more):
        return [PRN, "run", "graph", *flags(topology=tmp_path / name), "--json", *more]

    for name, text in {"a.dot": "b", "moved.dot": "b", "changed.dot": "c"}.items():
        (tmp_path / name).write_text(f"digraph {{ a -> {text} -> a }}")
    call(*words("a.dot", "--end", 5, "--checkpoint", tmp_path / "saved"))
    resumed = call(*words("moved.dot", "--end", 9, "--resume", tmp_path / "saved"))
    assert json.loads(resumed.stdout)["resumed_at"] == 5
    (tmp_path / "changed.dot").replace(tmp_path / "a.dot")
    refused = call(*words("a.dot", "--resume", tmp_path / "saved"), status=2)
    assert "differ in the contents of --topology" in refused.stderr


def test_a_full_disk_keeps_the_checkpoint_before(tmp_path):
    saved = tmp_path / "saved"
    saved.write_bytes(KEPT.read_bytes())
    words = command("reneging", resume=saved, checkpoint=saved, **QUEUES)
    assert str(saved) in call("prlimit", "--fsize=1000", *words, status=1).stderr
    assert saved.read_bytes() == KEPT.read_bytes()
    assert list(tmp_path.iterdir()) == [saved]


def test_a_pointer_that_would_not_survive_is_named(tmp_path):
    model = {"mistake": "pointer-in-state"}
    assert "LP 0 holds a pointer" in complaint_of("mistaken", 0, checkpoint=tmp_path / "s", **model)
    assert "LP 0 holds a pointer" in complaint_of("mistaken", 2, resume=tmp_path / "s", **model)
    complaint_of("mistaken", 0, resume=tmp_path / "s", trust_pointers="on", **model)


def test_a_model_with_external_state_is_refused(tmp_path):
    message = complaint_of("mistaken", 2, mistake="external", checkpoint=tmp_path / "saved")
    assert "the engine cannot save" in message
