"""Balancing on threads, and what a run says of itself. No test here depends on what is faster."""

import json

import pytest

from harness import BUILD, PRN, call, flags, run

EPIDEMIC = BUILD / "examples" / "epidemic"


def epidemic(**options):
    return json.loads(call(EPIDEMIC, "--json", *flags(people=12000, **options)).stdout)


def test_lps_follow_the_load_and_the_digest_stays():
    figures = epidemic(nodes=2, trace="on")
    assert figures["digest"] == epidemic(protocol="sequential")["digest"]
    moves = figures["trace"]["moves"]
    assert len(moves) == figures["moves"] > 0
    assert sum(move["lps"] for move in moves) == figures["lps_moved"]
    assert {move["active_nodes"] for move in moves} == {2}, "--nodes forbids folding"


@pytest.mark.parametrize("option", [{"partition": "block"}, {"balance": "off"}])
def test_a_partition_that_was_asked_for_is_obeyed(option):
    figures = epidemic(nodes=2, **option)
    assert figures["moves"] == 0
    assert [node["lps"] for node in figures["per_node"]] == [6000, 6000]


def test_the_page_shows_the_load_and_the_moves(tmp_path):
    page = tmp_path / "run.html"
    call(PRN, "run", "phold", *flags(lps=64, nodes=2, balance="random", report=page))
    assert "Load on each node" in page.read_text()
    assert "LPs moved" in page.read_text()


def test_events_that_lookahead_proves_safe_save_no_state():
    """Every delay is exactly the lookahead, so on one node no event need be speculative."""
    model = {"lps": 64, "lookahead": 1, "mean": 0, "end": 50, "nodes": 1}
    assert run("phold", **model)["saved_states_peak"] == 0
    assert run("phold", safe_events="off", **model)["saved_states_peak"] > 0


def test_a_result_names_its_version_and_options():
    figures = run("phold", lps=4, end=5, remote=0.5)
    assert figures["version"] in call(PRN, "--version").stdout
    assert (figures["options"]["lps"], figures["options"]["remote"]) == (4, 0.5)
    assert figures["end_reason"] == "end"
    assert 0 < figures["last_event_time"] < 5


def test_the_summary_says_when_the_events_ran_out():
    assert "events ran out at time" in call(EPIDEMIC, "--people", 50, "--end", 1e6).stdout


def test_a_reduction_that_the_protocol_does_not_use_is_named():
    figures = run("graph", protocol="ctw", reduce="target", nodes=2, end=10)
    assert figures["reduce"] == "global"
    assert "--reduce target was not used" in figures["warnings"][0]
