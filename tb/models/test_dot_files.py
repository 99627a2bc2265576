"""DOT files that do not say what their writers meant."""

import pytest

from harness import PRN, call, run

HEAD = "digraph {\nnode [service_rate=4]; a [arrival_rate=1]\n"


def figures(folder, text, model="queues", **options):
    (folder / "net.dot").write_text(text)
    return run(model, topology=folder / "net.dot", protocol="sequential", **{"end": 100} | options)


@pytest.mark.parametrize(
    ("statements", "warning"),
    [
        ("a -> b [weight=9] a -> c [weight=1]", "weight=9 on the edge from vertex 'a' to 'b'"),
        ("a -> b [label=0.25]", "written as probability"),
        ('a -> b [xlabel="90%"] a -> c', "written as probability"),
        ('a -> b [label="p = 1/3"] a -> c', "written as probability"),
        ("a -> b; delay=2", "delay=2 is an attribute of the graph"),
        ("subgraph s { subgraph t { graph [jobs=3]; b } }", "jobs=3 is an attribute of the graph"),
        ("a -> b; edge [delay=2]", "the default delay=2 is ignored"),
        ("b -> a [dir=back]", "dir=back only changes the drawing: the edge from 'b' to 'a'"),
        ("edge [dir=both] a -> b", "dir=both only changes the drawing"),
        ("a -> b [style=invis]", "the edge from 'a' to 'b' still counts"),
        ("a -> {b c d} [probability=0.333]", "adds up to 0.999, so some jobs leave"),
    ],
)
def test_what_is_only_drawn_gets_a_warning(statements, warning, tmp_path):
    (given,) = figures(tmp_path, f"{HEAD}{statements} }}")["warnings"]
    assert warning in given


def test_the_graph_model_warns_of_arrows_too(tmp_path):
    (given,) = figures(tmp_path, "graph { a -- b [dir=forward] }", "graph")["warnings"]
    assert "still goes both ways" in given


def test_a_drawing_that_agrees_with_its_network_gets_no_warning(tmp_path):
    drawn = """rankdir=LR; label="Plant 2"; subgraph cluster_x { bgcolor=grey; b }
        a -> b [probability=0.5, label="50%", weight=3, dir=forward] a -> c [label="line 2"] }"""
    assert figures(tmp_path, HEAD + drawn)["warnings"] == []


@pytest.mark.parametrize("shares", [(0.6667, 0.1667, 0.1667), (0.63, 0.38), (0.17,) * 6])
def test_shares_that_rounding_took_above_one_are_scaled_down(shares, tmp_path):
    edges = "".join(f"a -> s{k} [probability={share}]\n" for k, share in enumerate(shares))
    stations = figures(tmp_path, f"{HEAD}{edges}}}", end=200_000)["results"]["stations"]
    for k, share in enumerate(shares):
        assert stations[f"s{k}"]["visit_rate"] == pytest.approx(share / sum(shares), rel=0.02)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "a -> b [probability=0.5] a -> c [probability=0.6] }", "adds up to 1.1"),
        (HEAD + "a -> b [probability=0.6667] a -> c [probability=0.334] }", "adds up to 1.0007"),
        (HEAD + "b [service_rate=2,5] }", "net.dot:3: syntax error: 2,5 has a decimal comma"),
        (HEAD + 'b [service_rate="2,5"] }', "decimal comma"),
        (HEAD + "b [service_rate=1e3] }", "1e3 has an exponent, so DOT needs it in double quotes"),
        (HEAD + "b [service_rate=2.5E-3, jobs=1] }", "2.5E-3 has an exponent"),
        (HEAD + "a -> b [probability=50%] }", "50% is a percentage"),
        (HEAD + "a -> b [probability=1/3] }", "1/3 is a fraction"),
        (HEAD + "a -> check-in }", "check-in needs double quotes"),
        (HEAD + "a -- b }", "only in a graph that is no digraph"),
        (HEAD + "a -> b\n", "a } missing"),
        ('<?xml version="1.0"?>\n<graphml>', "graphml2gv"),
        ("graph [\n  node [ id 0 ]\n]\n", "gml2gv"),
    ],
)
def test_a_slip_is_refused_with_its_cause(text, message, tmp_path):
    (tmp_path / "net.dot").write_text(text)
    assert (
        message in call(PRN, "run", "queues", "--topology", tmp_path / "net.dot", status=2).stderr
    )
