"""Statistics, the series and the stopping rule, on queues whose customers give up."""

import csv
import functools

import pytest

from harness import BUILD, PRN, call
from strangers import command, complaint_of, figures_of, outcome

PROTOCOLS = ["timewarp", "elastic", "conservative", "three-phase", "ctw", "ctw-local"]
PROTOCOLS += ["bounded-lag", "superstep", "sst", "sls", "fet", "null", "null-noself"]
PROTOCOLS += ["null-safetime"]
MACHINES = [
    *({"protocol": protocol, "nodes": 3} for protocol in PROTOCOLS),
    {"protocol": "timewarp", "nodes": 5, "partition": "metis", "save_every": 3},
    {"protocol": "timewarp"},
    {"protocol": "timewarp", "fabric": "model", "link_latency": "exp:200us"},
    {"protocol": "conservative", "fabric": "model", "reduce": "target"},
    {"protocol": "timewarp", "fabric": "rtl", "nodes": 2},
    {"protocol": "timewarp", "ranks": 3},
    {"protocol": "null-safetime", "ranks": 2},
    {"protocol": "timewarp", "nodes": 3, "build": BUILD / "asan"},
    {"protocol": "timewarp", "nodes": 3, "build": BUILD / "tsan"},
]
STOPPING = {"interval": 7.5, "precision": 0.12, "end": 4000, "series_every": 20}

run = functools.partial(figures_of, "reneging")


@functools.cache
def stopped_sequentially():
    return run(protocol="sequential", **STOPPING)


def birth_and_death(arrival, service, patience):
    """The share of time with n customers, of whom all but one may give up."""
    weights = [1.0]
    for n in range(1, 200):
        weights.append(weights[-1] * arrival / (service + (n - 1) * patience))
    return [weight / sum(weights) for weight in weights]


def test_the_queue_agrees_with_the_birth_death_formula():
    shares = birth_and_death(1.5, 1, 0.25)
    mean = sum(n * share for n, share in enumerate(shares))
    variance = sum((n - mean) ** 2 * share for n, share in enumerate(shares))
    statistics = run(protocol="sequential", end=20000, interval=100)["statistics"]
    length, gave_up = statistics["length"], statistics["gave_up"]
    assert 0.001 < length["mean_ci95"] / mean < 0.02
    assert length["mean"] == pytest.approx(mean, abs=2 * length["mean_ci95"])
    assert length["deviation"] ** 2 == pytest.approx(variance, rel=0.03)
    assert length["quantiles"]["p50"] == next(n for n in range(99) if sum(shares[: n + 1]) >= 0.5)
    assert length["histogram"]["shares"][:10] == pytest.approx(shares[:10], abs=0.006)
    assert gave_up["mean"] == pytest.approx(1 - (1 - shares[0]) / 1.5, abs=2 * gave_up["mean_ci95"])


def test_done_is_asked_at_each_multiple_and_stops_the_run_there():
    figures = stopped_sequentially()
    looks = figures["results"]["looks"]
    assert figures["end_reason"] == "stopped"
    assert figures["stopped_at"] == looks * 7.5 < 4000
    assert figures["results"]["arrivals_at_last_look"] == figures["results"]["arrivals"]
    up_to_there = run(protocol="sequential", interval=7.5, end=figures["stopped_at"])
    assert outcome(up_to_there) == outcome(figures) | {"end_reason": "end"}


@pytest.mark.parametrize("machine", MACHINES, ids=str)
def test_every_machine_gives_the_same_bits_and_stops_at_the_same_time(machine):
    figures, expected = run(**STOPPING, **machine), stopped_sequentially()
    assert outcome(figures) == outcome(expected)
    assert (figures["stopped_at"], figures["series"]) == (
        expected["stopped_at"],
        expected["series"],
    )


def test_the_series_adds_up_to_the_statistics_and_changes_none(tmp_path):
    figures = run(series=tmp_path / "s.csv", series_every=10, end=205, nodes=2)
    rows = list(csv.DictReader((tmp_path / "s.csv").open()))
    assert [float(row["time"]) for row in rows] == [*range(10, 201, 10), 205]
    warm, statistics = rows[1:], figures["statistics"]
    assert sum(int(row["wait.count"]) for row in warm) == statistics["wait"]["count"]
    assert max(float(row["wait.max"]) for row in warm) == pytest.approx(statistics["wait"]["max"])
    area = sum(float(row["length.mean"]) * (5 if row is rows[-1] else 10) for row in warm)
    assert area / 195 == pytest.approx(statistics["length"]["mean"], rel=1e-12)
    assert statistics == run(end=205, nodes=2)["statistics"]


@pytest.mark.parametrize("protocol", ["sequential", "timewarp", "bounded-lag"])
def test_a_cancelled_timer_does_not_lengthen_a_run_without_an_end(protocol):
    figures = figures_of("watchdogs", protocol=protocol, nodes=2, series_every=10)
    assert outcome(figures) == outcome(figures_of("watchdogs", protocol="sequential"))
    assert figures["series"]["time"][-1] == figures["last_event_time"]


def test_the_json_thins_a_long_series():
    series = run(protocol="sequential", series_every=0.1)["series"]
    assert (len(series["time"]), series["time"][0], series["time"][-1]) == (500, 0.4, 200)


def test_the_warm_up_leaves_out_what_came_before():
    def count(**options):
        return run(protocol="sequential", **options)["statistics"]["length"]["count"]

    assert count(warm_up=0, end=50) + count(warm_up=50) == count(warm_up=0) > count()


def test_a_run_that_ends_within_its_warm_up_says_so():
    figures = run(end=5)
    assert figures["statistics"]["wait"]["mean"] is None
    assert "warm-up" in figures["warnings"][0]


def test_the_summary_shows_the_statistics():
    lines = call(*command("reneging", **STOPPING)).stdout.splitlines()
    assert any(line.split()[:1] == ["length"] and "±" in line for line in lines)


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        ({"series_every": 0}, 2, "--series-every must be more than 0"),
        ({"warm_up": -1}, 2, "--warm-up"),
        ({"series": "/no/such/folder/s.csv"}, 2, "/no/such/folder"),
        ({"series": "/dev/full"}, 1, "No space left"),
    ],
)
def test_a_wrong_option_is_named(options, status, cause):
    assert cause in complaint_of("reneging", status, **options)


def test_a_model_without_statistics_takes_no_warm_up():
    assert "declares none" in call(PRN, "run", "phold", "--warm-up", 1, status=2).stderr
