"""prn compare: what it runs, how it ranks, and what it makes of refusals and wrong digests."""

import csv
import io
import json
import subprocess

import pytest

from harness import PRN, ROOT, call, flags, run

SMALL = {"lps": 32, "end": 10, "fabric": "model"}
PHOLD = [PRN, "compare", "phold", *flags(**SMALL)]
NO_LOOKAHEAD = [*PHOLD, "--lookahead", 0, "--nodes", 2]


def compare(*command):
    return json.loads(call(*command, "--json").stdout)


def test_every_combination_runs_as_prn_run_would():
    runs = compare(*PHOLD, "--protocol", "timewarp,conservative", "--nodes", "2,4")["runs"]
    assert sorted((each["protocol"], each["nodes"]) for each in runs) == [
        ("conservative", 2),
        ("conservative", 4),
        ("timewarp", 2),
        ("timewarp", 4),
    ]
    for each in runs:
        alone = run("phold", **SMALL, **each["options"])
        assert alone.keys() <= each.keys()
        assert all(alone[key] == each[key] for key in ("digest", "simulated_seconds", "messages"))


def test_runs_are_ranked_by_simulated_time_against_the_sequential_run():
    found = compare(*PHOLD, "--protocol", "timewarp", "--nodes", "1,4,2")
    sequential = run("phold", **SMALL, protocol="sequential")
    times = [each["simulated_seconds"] for each in found["runs"]]
    assert (found["ranked_by"], found["digest"]) == ("simulated_seconds", sequential["digest"])
    assert times == sorted(set(times))
    assert found["runs"][0]["speedup"] == pytest.approx(sequential["simulated_seconds"] / times[0])


def test_fabrics_in_real_and_simulated_time_are_ranked_by_wall_time():
    found = compare(*PHOLD, "--protocol", "timewarp", "--fabric", "model,threads", "--nodes", 2)
    assert found["ranked_by"] == "wall_seconds"
    assert {each["fabric"] for each in found["runs"]} == {"model", "threads"}


def test_the_text_ends_with_the_run_to_choose():
    text = call(*PHOLD, "--protocol", "timewarp", "--nodes", "1,4", "--event-cost", "1ms").stdout
    assert text.splitlines()[-1].startswith("Choose --protocol timewarp --nodes 4: ")


def test_without_a_list_every_protocol_runs_or_gives_its_reason():
    found = compare(*PHOLD, "--lps", 8, "--end", 3, "--nodes", "2,3")
    protocols = json.loads(call(PRN, "list", "--json").stdout)["protocols"]
    twice = [each["name"] for each in protocols if each["name"] != "sequential"] * 2
    tried = [each["protocol"] for each in found["runs"] + found["not_run"]]
    assert sorted(tried) == sorted(["sequential", *twice])


def test_a_protocol_that_refuses_the_model_is_listed_with_the_reason():
    command = [*NO_LOOKAHEAD, "--protocol", "null,timewarp"]
    found = compare(*command)
    assert [each["protocol"] for each in found["runs"]] == ["timewarp"]
    assert [each["protocol"] for each in found["not_run"]] == ["null"]
    assert "lookahead" in found["not_run"][0]["reason"]
    assert "Could not run:\n  --protocol null\n" in call(*command).stdout


def test_the_csv_has_a_row_for_each_run_and_each_refusal():
    command = [*NO_LOOKAHEAD, "--protocol", "null,timewarp", "--memory", "1024M,1G"]
    rows = list(csv.DictReader(io.StringIO(call(*command, "--csv").stdout)))
    best = compare(*command)["runs"][0]
    assert [(row["protocol"], row["memory"], bool(row["reason"])) for row in rows] == [
        ("timewarp", "1024M", False),
        ("timewarp", "1G", False),
        ("null", "1024M", True),
        ("null", "1G", True),
    ]
    assert float(rows[0]["simulated_seconds"]) == best["simulated_seconds"]
    assert (rows[0]["digest"], rows[0]["digest_matches"]) == (best["digest"], "true")


def test_a_name_that_looks_like_a_formula_stays_text_in_the_csv(tmp_path):
    lists = ["--protocol", "timewarp", "--partition", "block,=1+1", "--nodes", 2]
    rows = list(csv.DictReader(io.StringIO(call(*PHOLD, *lists, "--csv", cwd=tmp_path).stdout)))
    assert rows[1]["partition"] == "'=1+1"
    assert not any(cell.startswith("=") for row in rows for cell in row.values())


def test_a_run_with_another_digest_fails_the_comparison_and_is_not_chosen(tmp_path):
    """The sequential run reads its vectors from a pipe, whose writer then swaps them for others."""
    netlist = tmp_path / "not.bench"
    netlist.write_text("INPUT(a)\nOUTPUT(b)\nb = NOT(a)\n")
    first, second, link = tmp_path / "first", tmp_path / "second", tmp_path / "vectors"
    second.write_text("0\n0\n0\n")
    call("mkfifo", first)
    link.symlink_to(first)
    script = 'exec >"$0"; ln -sf "$1" "$2"; printf "1\\n0\\n1\\n"'
    with subprocess.Popen(["timeout", "60", "sh", "-c", script, first, second, link]):
        options = flags(netlist=netlist, vectors=link, protocol="timewarp", nodes=2)
        done = call(PRN, "compare", "logic", *options, status=1)
    assert "WRONG" in done.stdout
    assert done.stdout.splitlines()[-1].startswith("Choose --protocol sequential")
    assert "--protocol timewarp gave the digest" in done.stderr


def test_an_approximate_run_leaves_the_models_output_alone(tmp_path):
    netlist = ROOT / "sw" / "examples" / "counter.bench"
    options = {"netlist": netlist, "cycles": 40, "fabric": "model", "output": tmp_path / "out"}
    run("logic", **options, protocol="sequential")
    exact = options["output"].read_text()
    run("logic", **options, protocol="srads", poll=3)
    assert options["output"].read_text() != exact
    call(PRN, "compare", "logic", *flags(**options, protocol="srads", poll=3))
    assert options["output"].read_text() == exact


def test_an_input_that_can_be_read_only_once_is_named_as_the_cause():
    words = ["compare", "logic", "--netlist", "/dev/stdin", "--protocol", "timewarp"]
    done = call(PRN, *words, input="INPUT(a)\nOUTPUT(a)\n", status=2)
    assert "the pipe is empty" in done.stderr


# Nulls cross a link of one tick a billion times, where the other protocols run two events.
CRAWL = ["compare", "phold", "--lps", 2, "--end", 1000, "--mean", 1000, "--lookahead", "0.000001"]


def test_a_run_that_passes_the_time_limit_is_listed_and_the_rest_go_on():
    words = [*CRAWL, "--fabric", "model", "--protocol", "null,timewarp", "--time-limit", "2s"]
    found = compare(PRN, *words)
    assert [each["protocol"] for each in found["runs"]] == ["timewarp"]
    assert found["not_run"][0]["reason"].startswith("stopped after 2 s of wall time, 0")


@pytest.mark.slow
def test_without_a_list_runs_that_are_far_behind_are_stopped():
    found = compare(PRN, *CRAWL, "--fabric", "model")
    assert (
        "stopped after" in {each["protocol"]: each["reason"] for each in found["not_run"]}["null"]
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--protocol timewarp,hope", "'hope'"),
        ("--protocol timewarp,", "empty"),
        ("--nodes 2,none", "'none'"),
        ("--memory 1M,lots", "--memory: 'lots' is not a size"),
        ("--scale soon", "--scale: 'soon' is not a duration"),
        ("--optimism 8,0", "--optimism: '0'"),
        ("--lag 1,-1", "--lag: '-1'"),
        ("--time-limit 30", "--time-limit must be"),
        ("--save-partition /dev/null", "--save-partition describes a single run"),
        ("--check", "--check makes one sequential run"),
        ("--lps 0", "--lps"),
        ("--json --csv", "one of --json and --csv"),
        ("--protocol null --lookahead 0", "no run was possible"),
    ],
)
def test_a_wrong_list_exits_with_2(words, cause):
    done = call(*PHOLD, *words.split(), status=2)
    assert cause in done.stderr
    assert done.stdout == ""
