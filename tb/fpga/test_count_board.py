"""The ulx3s-count board, virtual, whose units compute GVT: with 4 ports, and slowly with all 32."""

import json

import pytest

from harness import BUILD, PRN, ROOT, call
from on_board import check_counter, check_digest, check_s27, kill_a_run, needs_circuits
from wire import virtual_board

COUNT_4 = BUILD / "board" / "count-4" / "prn-virtual-board"
PHOLD = {"lps": 16, "end": 5}


@pytest.fixture(scope="module")
def device():
    """One board serves all the tests, whatever each leaves on it."""
    with virtual_board(program=COUNT_4) as (path, _):
        yield path


def test_a_circuit_counts(device, tmp_path):
    check_counter(device, tmp_path)


@needs_circuits
def test_s27_gives_its_expected_file(device, tmp_path):
    check_s27(device, tmp_path)


@pytest.mark.parametrize(
    "machine",
    [
        {},
        {"nodes": 1},
        {"nodes": 3, "list_capacity": 2},
        {"protocol": "conservative"},
        {"protocol": "elastic", "memory": "1MiB"},
    ],
    ids=str,
)
def test_the_units_give_the_sequential_digest_with_no_firmware(device, machine):
    figures = check_digest(device, "phold", PHOLD, **machine)
    assert figures["ack"] == "count"
    assert figures["unit_accesses"] > 0
    assert "outstanding_list" not in figures


def test_a_protocol_of_rounds_gives_it_too(device):
    check_digest(device, "carwash", {"end": 20}, protocol="superstep", nodes=2)


def test_the_units_also_serve_as_bare_ports_for_the_firmware(device):
    assert "unit_accesses" not in check_digest(device, "phold", PHOLD, ack="tpa")


def test_a_noisy_line_loses_no_count():
    with virtual_board("--drop", "0.002", "--corrupt", "0.002", program=COUNT_4) as (noisy, _):
        assert check_digest(noisy, "phold", PHOLD)["serial"]["retries"] > 0


def test_the_counts_of_a_killed_run_do_not_reach_the_next(device):
    kill_a_run(device, after=1)
    check_digest(device, "phold", PHOLD, nodes=2)
    assert json.loads(call(PRN, "selftest", "--json", "--device", device).stdout)["passed"]


@pytest.mark.slow
@needs_circuits
def test_the_whole_board_gives_s27_and_runs_32_nodes(tmp_path):
    program = BUILD / "board" / "ulx3s-count" / "prn-virtual-board"
    call("make", "-C", ROOT, f"BUILD={BUILD}", program, timeout=1800)
    with virtual_board(program=program) as (device, _):
        check_s27(device, tmp_path)
        check_digest(device, "phold", {"lps": 32, "end": 2}, nodes=32)
