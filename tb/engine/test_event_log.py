"""The log of committed events."""

import csv

import pytest

from strangers import complaint_of, figures_of

MODEL = {"lps": 8, "payload": 40, "spread": 2, "storm": 5, "hops": 30}


def logged(folder, **options):
    figures = figures_of("awkward", log_events=folder / "log.csv", **MODEL, **options)
    return figures, list(csv.DictReader((folder / "log.csv").open()))


@pytest.mark.parametrize(
    "machine",
    [
        {"nodes": 3},
        {"fabric": "model", "link_latency": "exp:1ms"},
        {"protocol": "sls"},
        {"ranks": 3},
    ],
    ids=str,
)
def test_the_log_has_every_event_and_is_the_same_on_every_machine(machine, tmp_path):
    figures, rows = logged(tmp_path, **machine)
    assert len(rows) == figures["events_committed"]
    assert rows == logged(tmp_path, protocol="sequential")[1]
    assert rows == sorted(rows, key=lambda row: [int(row[key]) for key in ("tick", "depth", "lp")])
    assert all(
        len(row["payload"]) == (82 if int(row["size"]) > 32 else 2 * int(row["size"]))
        for row in rows
    )


def test_the_log_can_be_limited_to_some_lps_and_times(tmp_path):
    wanted = [
        row for row in logged(tmp_path)[1] if row["lp"] in "1456" and 3 <= int(row["time"]) < 9
    ]
    assert logged(tmp_path, log_lps="1,4..6", log_from=3, log_until=9)[1] == wanted != []


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"log_lps": "2-4"}, "such as 3,7..9, not '2-4'"),
        ({"log_lps": "1,8"}, "names LP 8, but the last is 7"),
        ({"log_from": 5, "log_until": 5}, "must be later"),
    ],
)
def test_a_wrong_limit_is_named(options, cause):
    assert cause in complaint_of("awkward", 2, log_events="/dev/null", **options)


def test_a_limit_needs_a_log():
    assert "--log-lps needs --log-events" in complaint_of("awkward", 2, log_lps=1)
