"""A model's options beside prn's: who gets a name, and which options name an output."""

import json
import os

import pytest

from harness import PRN, call
from own_models import compile_model

SOURCE = """
#include <prn/sim.h>
#include <string.h>

static struct prn_option OPTIONS[] = {
    {"input", "FILE", NULL, "where the data is"},
    {"marked", PRN_OUTPUT("PATH"), NULL, "where the table goes"},
    {"worded", "FILE", NULL, "write a table"},
    {"csv", "N", "7", "a name that prn has too"},
    {0},
};

static int setup(prn_sim *sim, void *shared) { prn_declare_lps(sim, 1, 0); return 0; }
static void event(prn_lp *lp, void *state, const struct prn_event *event) {}
static int report(prn_sim *sim, void *shared)
{
    prn_result(sim, "mine", prn_integer(sim, "csv", 0, 100));
    return 0;
}

int main(int argc, char **argv)
{
    struct prn_model model = {.size = sizeof model, .name = "names", .options = OPTIONS,
                              .setup = setup, .event = event, .report = report};
    return prn_main(&model, argc, argv);
}
"""


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return compile_model(SOURCE, tmp_path_factory.mktemp("names"))


def test_each_option_of_prn_answers_to_its_prefix(model):
    run = json.loads(call(model, "--prn-seed=5", "--prn-nodes", 1, "--csv", 3, "--prn-json").stdout)
    assert (run["seed"], run["nodes"], run["results"]) == (5, 1, {"mine": 3})


@pytest.mark.parametrize("option", ["--marked", "--worded"])
def test_an_output_of_a_model_may_not_replace_its_input(model, option, tmp_path):
    done = call(model, "--input", "data", option, "data", status=2, cwd=tmp_path)
    assert f"{option} would overwrite data, the file of --input" in done.stderr


def test_the_mark_of_an_output_is_not_shown():
    listed = json.loads(call(PRN, "list", "--json").stdout)["models"]
    arguments = {o["name"]: o["argument"] for model in listed for o in model["options"]}
    assert arguments["waves"] == "FILE.vcd"


def test_options_may_follow_operands_under_posixly_correct():
    words = [PRN, "reduce", "min:5,3", "--fabric", "model", "--json"]
    done = call(*words, env=os.environ | {"POSIXLY_CORRECT": "1"})
    assert json.loads(done.stdout)["outputs"][0][0]["value"] == "3"
