"""`compare` for a user's own model, and what it says of one that breaks the rules."""

import json

import pytest

from harness import call, mpirun
from own_models import compile_model

# A token goes round four LPs. With --fault, the LP that has it at time 702 looks at a global.
RING = r"""
#include <prn/sim.h>
#include <string.h>
static const struct prn_option OPTIONS[] = {{"fault", "KIND", "none", ""}, {0}};
static const char *fault;
static int laps, reports;
static prn_lp *first;
static int setup(prn_sim *sim, void *shared) {
    fault = prn_text(sim, "fault");
    prn_declare_lps(sim, 4, 0);
    prn_declare_lookahead(sim, 1);
    prn_declare_time(sim, 1, 1000);
    return prn_sim_status(sim);
}
static void start(prn_lp *lp, void *state) {
    if (prn_self(lp) == 0) first = lp, prn_schedule(lp, 0, 0, NULL, 0);
}
static void event(prn_lp *lp, void *state, const struct prn_event *event) {
    char elsewhere = event->time == 702 && lp != first; /* on another node than LP 0 */
    char payload = elsewhere && !strcmp(fault, "payload");
    laps += elsewhere && !strcmp(fault, "result");
    uint32_t to = event->time < 1000 ? (event->lp + 1) % 4 : event->lp;
    prn_schedule(lp, to, 1 + (elsewhere && !strcmp(fault, "delay")), &payload, 1);
}
static int report(prn_sim *sim, void *shared) {
    prn_result(sim, "laps", laps);
    prn_result(sim, "reports", fault[0] == 'n' ? ++reports : 0);
    return 0;
}
static const struct prn_model MODEL = {.size = sizeof MODEL, .name = "ring", .options = OPTIONS,
    .setup = setup, .start = start, .event = event, .report = report};
int main(int argc, char **argv) { return prn_main(&MODEL, argc, argv); }
"""
TWO = ["--protocol", "conservative", "--nodes", 2, "--fabric", "model"]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return compile_model(RING, tmp_path_factory.mktemp("ring"))


def test_a_sound_model_passes_and_each_run_starts_from_fresh_globals(model):
    comparison = json.loads(
        call(model, "compare", *TWO[2:], "--protocol", "timewarp,sst", "--json").stdout
    )
    assert comparison["options"] == {"fault": "none"}
    assert comparison["version"] == comparison["runs"][0]["version"]
    assert [(run["digest_matches"], run["results_match"]) for run in comparison["runs"]] == [
        (True, True)
    ] * 2
    assert "compare" in call(model, "--help").stdout


def test_the_advice_is_sequential_where_every_run_is_slower(model):
    """One token leaves nothing to do in parallel."""
    assert (
        call(model, "compare", *TWO)
        .stdout.splitlines()[-1]
        .startswith("Choose --protocol sequential")
    )
    assert json.loads(call(model, "compare", *TWO, "--json").stdout)["choice"] is None


@pytest.mark.parametrize(("fault", "other"), [("payload", "01"), ("delay", None)])
def test_the_first_event_that_differs_is_named(model, fault, other, tmp_path):
    words = ["compare", *TWO, "--fault", fault, "--json"]
    done = call("env", f"TMPDIR={tmp_path}", model, *words, status=1)
    assert "at LP 3, at time 703\n  sequential: from LP 2, with the payload 00" in done.stderr
    difference = json.loads(done.stdout)["runs"][0]["first_difference"]
    assert (difference["other"] and difference["other"]["payload"]) == other
    assert list(tmp_path.iterdir()) == []


def test_the_logs_of_a_long_run_stay_short(model):
    """Two million events would take some 50 MB."""
    words = ["compare", "--protocol", "timewarp", "--nodes", 2, "--fault", "payload", "--end", 2e6]
    done = call("prlimit", "--fsize=20000000", model, *words, status=1)
    assert "at LP 3, at time 703" in done.stderr


def test_another_result_fails_even_with_the_same_digest(model):
    done = call(model, "compare", *TWO, "--fault", "result", status=1)
    assert "the same digest as the sequential run, but another laps" in done.stderr
    assert "WRONG" in done.stdout


def test_ranks_compare_together(model):
    words = ["compare", "--fabric", "mpi", "--protocol", "timewarp", "--fault", "payload"]
    assert "at LP 3, at time 703" in call(*mpirun(2), model, *words, status=1).stderr
