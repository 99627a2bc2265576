"""`sweep`, for built-in models and for a user's own."""

import csv
import io
import json
import os
import select
import signal
import statistics
import subprocess
import time

import pytest

from harness import PRN, call, run
from own_models import compile_model

# Its one LP draws a number. Some of its options make it misbehave.
DRAW = r"""
#include <prn/sim.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
static const struct prn_option OPTIONS[] = {
    {"mean", "X", "0", ""}, {"kind", "TEXT", "plain", ""}, {"jobs", "N", "7", ""},
    {"meet", "PATH", NULL, ""}, {0}};
static double mean, drawn;
static int setups;
static int is(prn_sim *sim, const char *kind) { return !strcmp(prn_text(sim, "kind"), kind); }
static int setup(prn_sim *sim, void *shared) {
    mean = prn_real(sim, "mean", -1e6, 1e6);
    setups++;
    puts("chatter");
    if (is(sim, "crash")) abort();
    if (prn_text(sim, "meet")) fclose(fopen(prn_text(sim, "meet"), prn_seed(sim) % 2 ? "r" : "w"));
    prn_declare_lps(sim, 1, 0);
    prn_declare_time(sim, 1, is(sim, "endless") ? 1e15 : 10);
    return prn_sim_status(sim);
}
static void start(prn_lp *lp, void *state) {
    double value = prn_normal(lp, mean, 1);
    prn_schedule(lp, 0, 1, &value, sizeof value);
}
static void event(prn_lp *lp, void *state, const struct prn_event *event) {
    prn_schedule(lp, 0, 1, event->payload, event->size);
}
static void commit(prn_lp *lp, const struct prn_event *event) {
    if (event->time == 1) prn_record(lp, event->payload, event->size);
}
static void collect(prn_sim *sim, void *shared, const struct prn_event *record) {
    drawn += *(const double *)record->payload;
}
static int report(prn_sim *sim, void *shared) {
    prn_result(sim, "drawn", drawn);
    prn_result(sim, "mean", setups);
    prn_result_of(sim, "kinds", prn_text(sim, "kind"), "seen", 1);
    if (prn_seed(sim) == 3) prn_result_text(sim, "rare", "=1+1, \"or so\"");
    return 0;
}
static const struct prn_model MODEL = {.size = sizeof MODEL, .name = "draw", .options = OPTIONS,
    .setup = setup, .start = start, .event = event, .commit = commit, .collect = collect,
    .report = report};
int main(int argc, char **argv) { return prn_main(&MODEL, argc, argv); }
"""


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return compile_model(DRAW, tmp_path_factory.mktemp("draw"))


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text), strict=True))


def to_file(folder, *command, status=0):
    call("sh", "-c", '"$@" >"$0"', folder / "rows.csv", *command, status=status)
    return rows_of((folder / "rows.csv").read_text())


def test_each_row_is_the_run_that_it_names(tmp_path):
    lists = ["--lps", "4,8", "--remote", "0.1..0.3:0.1", "--seed", "7,1..2", "--end", 5]
    rows = to_file(tmp_path, PRN, "sweep", "phold", *lists, "--csv")
    assert [(row["seed"], row["lps"], row["remote"]) for row in rows] == [
        (seed, lps, remote) for seed in "712" for lps in "48" for remote in ("0.1", "0.2", "0.3")
    ]
    for row in rows[::5]:
        alone = run("phold", **{name: row[name] for name in ("seed", "lps", "remote", "end")})
        assert (row["digest"], row["version"]) == (alone["digest"], alone["version"])
        assert float(row["population"]) == float(alone["options"]["population"])


def test_the_csv_has_every_result_and_nothing_that_the_model_prints(model, tmp_path):
    lists = ["--mean", "-2,3", "--kind", r"a\,b,=c", "--seed", "1..30", "--jobs", "1"]
    rows = to_file(tmp_path, model, "sweep", *lists, "--csv", "--prn-jobs", 3)
    assert len(rows) == 120
    assert list(rows[0])[:4] == ["mean", "kind", "seed", "digest"]
    assert {(row["mean"], row["kind"], row["jobs"]) for row in rows} == {
        (mean, kind, "1") for mean in ("-2", "3") for kind in ("a,b", "'=c")
    }
    assert {row["rare"] for row in rows if row["seed"] == "3"} == {'\'=1+1, "or so"'}
    assert all((row["kinds.a,b.seen"] == "1") == (row["kind"] == "a,b") for row in rows)
    assert {row["results.mean"] for row in rows} == {"1"}, "each run starts from fresh globals"


@pytest.mark.parametrize(("seeds", "t"), [(2, 12.7062), (11, 2.2281), (30, 2.0452)])
def test_the_interval_is_students(model, seeds, t):
    words = ["sweep", "--mean", "0,5", "--seed", f"1..{seeds}", "--json"]
    sweep = json.loads(call(model, *words).stdout)
    for setting in sweep["settings"]:
        own = [
            each for each in sweep["runs"] if each["options"]["mean"] == setting["options"]["mean"]
        ]
        values = [each["results"]["drawn"] for each in own]
        result = setting["results"]["drawn"]
        assert result["count"] == len(set(values)) == seeds
        assert result["mean"] == pytest.approx(statistics.mean(values))
        assert result["ci95"] == pytest.approx(t * statistics.stdev(values) / seeds**0.5, rel=1e-4)


def test_the_table_and_the_page_show_the_means_with_their_origin(model, tmp_path):
    lists = ["--mean", "10,20,30", "--kind", "<b>,i", "--seed", "1..5", "--show", "dr*"]
    text = call(model, "sweep", *lists, "--report", tmp_path / "page.html").stdout
    assert text.count("±") == 6
    assert "prn 1." in text and "--jobs 7" in text
    page = (tmp_path / "page.html").read_text()
    assert (page.count("<svg"), page.count("<circle")) == (1, 6)
    assert "kind &lt;b&gt;" in page and "<b>," not in page


def test_runs_go_at_the_same_time(model, tmp_path):
    """One opens a named pipe to read it, and waits for the other to open it to write."""
    os.mkfifo(tmp_path / "pipe")
    jobs = [] if len(os.sched_getaffinity(0)) > 1 else ["--prn-jobs", 2]
    call(model, "sweep", "--seed", "1,2", "--meet", tmp_path / "pipe", *jobs, timeout=60)


def test_a_run_that_crashes_or_is_refused_costs_only_its_row(model, tmp_path):
    lists = ["--kind", "crash,plain", "--mean", "0,many"]
    rows = to_file(tmp_path, model, "sweep", *lists, "--csv", status=1)
    assert [bool(row["digest"]) for row in rows] == [False, True, False, False]
    assert "Abort" in rows[0]["error"] and "many" in rows[3]["error"]
    assert "many" in call(model, "sweep", "--mean", "many", "--seed", "1..3", status=2).stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_sweep_keeps_its_rows_and_leaves_no_process(model, number, tmp_path):
    sheet, page = tmp_path / "rows.csv", tmp_path / "page.html"
    words = ["sweep", "--kind", "endless,a,b", "--prn-jobs", "2", "--csv", "--report", page]
    with (
        sheet.open("w") as out,
        subprocess.Popen([model, *words], stdout=out, stderr=subprocess.PIPE) as sweep,
    ):
        deadline = time.monotonic() + 60
        while sheet.read_text().count("\n") < 3 and time.monotonic() < deadline:
            time.sleep(0.02)
        sweep.send_signal(number)
        messages = sweep.communicate(timeout=60)[1]  # which waits for every run's end too
    assert [row["kind"] for row in rows_of(sheet.read_text())] == ["a", "b"]
    if number != signal.SIGKILL:
        assert sweep.returncode == 1
        assert b"interrupted after 2 of 3 runs" in messages
        assert "Only 2 of the 3 runs" in page.read_text()


def test_a_pipe_gets_rows_while_the_sweep_goes_on(model, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    words = ["sweep", "--meet", f"/dev/null,{tmp_path}/pipe", "--kind", "a", "--seed", "1,3"]
    command = [model, *words, "--prn-jobs", "1", "--csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as sweep:
        came_early = select.select([sweep.stdout], [], [], 60)[0]
        with (tmp_path / "pipe").open("w"):
            text, messages = sweep.communicate(timeout=60)
    assert came_early
    rows = rows_of(text.decode())
    assert [row["warnings"][:5] for row in rows] == ["", "", "rare=", "rare="]
    assert b"with `> FILE` each gets its own" in messages


def test_a_distribution_keeps_its_commas():
    costs = ["uniform:1us,2us", "table:1us=1,9us=1", "3us"]
    words = ["--lps", 2, "--end", 1, "--fabric", "model", "--event-cost", ",".join(costs)]
    sweep = json.loads(call(PRN, "sweep", "phold", *words, "--json").stdout)
    assert [each["options"]["event-cost"] for each in sweep["runs"]] == costs


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--seed 1..3,0x2", "2 is in the list twice"),
        ("--seed 1-30", "a range such as 1..30"),
        ("--seed 5..1", "must rise"),
        ("--seed 0..18446744073709551615", "more than 100000 runs"),
        ("--seed 1..1000 --cycles 1..1000", "more than 100000 runs"),
        ("--end 0.5..0.9", "needs a step"),
        ("--bits 4,,8", "is empty"),
        ("--seed 1,2 --output out", "each run of the sweep would replace it"),
        ("--fabric mpi", "without MPI"),
        ("--jobs 0", "--jobs must be"),
    ],
)
def test_a_sweep_that_cannot_be_meant_is_refused_at_once(words, message, tmp_path):
    done = call(PRN, "sweep", "logic", *words.split(), status=2, cwd=tmp_path)
    assert message in done.stderr
    assert not done.stdout
