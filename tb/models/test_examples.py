"""The example models, against what can be worked out by hand."""

import json

import pytest

from harness import BUILD, call, flags

MACHINES = [
    {"protocol": "timewarp", "nodes": 3},
    {"protocol": "conservative", "nodes": 2},
    {"protocol": "timewarp", "nodes": 4, "fabric": "model"},
]
PATH = [(0, 1), (1, 2), (2, 3), (5, 6)]
SURE = {"risk": 1, "meetings": 100}


def example(name, **options):
    return json.loads(call(BUILD / "examples" / name, "--json", *flags(**options)).stdout)


@pytest.mark.parametrize(
    ("name", "options"),
    [("fat_tree", {"ports": 4, "credits": 3, "end": 30}), ("epidemic", {"people": 200})],
)
def test_an_example_gives_one_digest(name, options):
    alone = example(name, protocol="sequential", **options)
    assert alone["events_committed"] > 10000
    for machine in MACHINES:
        assert example(name, **options, **machine)["digest"] == alone["digest"]


def test_an_idle_fat_tree_delays_a_packet_by_its_hops():
    """Of a host's 15 partners, 1 is two links away, 2 are four and 12 are six."""
    results = example("fat_tree", ports=4, load=0.001, end=20000)["results"]
    assert results["mean_latency_ns"] == pytest.approx(180 * (2 + 2 * 4 + 12 * 6) / 15, rel=0.02)


def test_one_credit_lets_a_packet_through_in_each_round_trip():
    """A packet takes 180 ns over a link, and its credit 100 ns back."""
    results = example("fat_tree", ports=2, credits=1, load=1, end=1000)["results"]
    assert results["packets_delivered"] == pytest.approx(2 * 1e6 / 280, rel=0.01)


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("# FromNodeId\tToNodeId\n", "{}\t{}\n"),
        ("\ufeffsource,target\r\n", "{},{}\r\n"),
        ("\ufeff", '"{}";"{}";0.5\r\n;;\r\n'),
    ],
)
def test_an_epidemic_reaches_only_those_who_are_connected(tmp_path, head, row):
    edges = tmp_path / "edges.txt"
    edges.write_bytes((head + "".join(row.format(*pair) for pair in PATH)).encode())
    results = example("epidemic", contacts=edges, **SURE)["results"]
    assert (results["people"], results["infected"]) == (7, 4)
    assert example("epidemic", contacts=edges, first_case=6, **SURE)["results"]["infected"] == 2


@pytest.mark.parametrize("row", ["2", "2 -3", "2 3.5", "2 bob", "2 99999999999"])
def test_a_bad_row_of_an_edge_list_is_named(tmp_path, row):
    edges = tmp_path / "edges.txt"
    edges.write_text(f"0 1\n{row}\n")
    done = call(BUILD / "examples" / "epidemic", "--contacts", edges, status=2)
    assert "edges.txt:2: expected two numbers" in done.stderr
