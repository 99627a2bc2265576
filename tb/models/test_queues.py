"""The queues model against queueing theory, and its messages for bad networks."""

import math

import pytest

from harness import PRN, ROOT, call, run


@pytest.fixture
def dot(tmp_path):
    def write(statements):
        (tmp_path / "net.dot").write_text(f"digraph {{\n{statements}\n}}\n")
        return tmp_path / "net.dot"

    return write


def results(topology, end=100_000, **options):
    return run("queues", protocol="sequential", topology=topology, end=end, **options)["results"]


def assert_agrees(figures, name, theory):
    """Of dozens of 95% intervals some must miss, so this takes the 99.9% one, which is t = 3.883
    against 2.093. The test of coverage holds the 95% itself."""
    assert abs(figures[name] - theory) <= figures[f"{name}_ci95"] * 3.883 / 2.093
    assert figures[f"{name}_ci95"] < 0.06 * theory


def assert_is_mm1(station, arrivals, services):
    assert_agrees(station, "utilization", arrivals / services)
    assert_agrees(station, "visit_rate", arrivals)
    assert_agrees(station, "mean_jobs", arrivals / (services - arrivals))
    assert_agrees(station, "mean_sojourn", 1 / (services - arrivals))


@pytest.mark.parametrize("scale", [1, 1e-4, 1e6])
def test_one_station_is_mm1_at_any_scale_of_time(dot, scale):
    network = dot(f'a [arrival_rate="{0.7 * scale}", service_rate="{scale}"]')
    figures = results(network, end=300_000 / scale)
    assert_is_mm1(figures["stations"]["a"], 0.7 * scale, scale)
    assert_agrees(figures, "mean_sojourn", 1 / (0.3 * scale))


@pytest.mark.parametrize(("servers", "load"), [(2, 1.4), (7, 5), (50, 42)])
def test_a_station_with_several_servers_obeys_erlangs_formula(dot, servers, load):
    busy = load**servers / math.factorial(servers) * servers / (servers - load)
    waits = busy / (busy + sum(load**k / math.factorial(k) for k in range(servers)))
    network = dot(f"a [arrival_rate={load}, service_rate=1, servers={servers}]")
    figures = run("queues", protocol="sequential", topology=network, end=400_000 / load, waits="on")
    station = figures["results"]["stations"]["a"]
    assert_agrees(station, "utilization", load / servers)
    assert_agrees(station, "mean_sojourn", 1 + waits / (servers - load))
    # Those who wait do so for an exponential time.
    longest = figures["statistics"]["wait_at_a"]["quantiles"]["p95"]
    assert longest == pytest.approx(math.log(waits / 0.05) / (servers - load), rel=0.15)


def test_several_servers_and_statistics_are_the_same_in_parallel(dot):
    network = dot("""a [arrival_rate=3, service_rate=1, servers=4] b [service_rate=0.1, servers=60]
        a -> b [delay=0.1] b -> a [probability=0.1, delay=0.1]""")
    one = run("queues", topology=network, end=300, waits="on", protocol="sequential")
    two = run("queues", topology=network, end=300, waits="on", fabric="model", nodes=2)
    assert two["events_rolled_back"] > 0
    assert [one[key] == two[key] for key in ("digest", "results", "statistics")] == [True] * 3


@pytest.mark.parametrize("model", ["queues", "logic"])
def test_a_run_that_is_resumed_with_a_later_end_has_the_results_of_the_whole(model, tmp_path):
    run(model, protocol="sequential", end=17, checkpoint=tmp_path / "saved")
    resumed = run(model, protocol="sequential", end=60, resume=tmp_path / "saved")
    whole = run(model, protocol="sequential", end=60)
    for key in ("digest", "results", "statistics", "warnings"):
        assert resumed.get(key) == whole.get(key)


def test_a_network_that_empties_within_the_warm_up_gets_a_warning(dot):
    figures = run("queues", topology=dot("a [service_rate=1, jobs=5]"))
    assert any("no job came to a station after the warm-up" in w for w in figures["warnings"])
    assert figures["statistics"]["sojourn"]["count"] == 5


def test_a_tandem_adds_its_sojourns_and_delays(dot):
    figures = results(
        dot("a [arrival_rate=1, service_rate=2] b [service_rate=3] a -> b [delay=0.25]")
    )
    assert_is_mm1(figures["stations"]["b"], 1, 3)
    assert_agrees(figures, "mean_sojourn", 1 + 0.25 + 0.5)


def test_an_open_network_with_feedback_obeys_jacksons_theorem(dot):
    network = dot("""
        a [arrival_rate=1, service_rate=4] b [arrival_rate=0.5, service_rate=3] c [service_rate=2]
        a -> b [probability=0.5] a -> c [probability=0.3] b -> a [probability=0.4]
        c -> c [probability=0.25]""")
    # a = 1 + 0.4 b, b = 0.5 + 0.5 a, c = 0.3 a + 0.25 c
    rates = {"a": (1.5, 4), "b": (1.25, 3), "c": (0.6, 2)}
    figures = results(network)
    for name, (arrivals, services) in rates.items():
        assert_is_mm1(figures["stations"][name], arrivals, services)
    jobs = sum(arrivals / (services - arrivals) for arrivals, services in rates.values())
    assert_agrees(figures, "mean_sojourn", jobs / 1.5)


def test_a_closed_network_agrees_with_mean_value_analysis(dot):
    network = dot("""
        cpu [service_rate=4, jobs=5] disk [service_rate=2] tape [service_rate=1]
        cpu -> disk [probability=0.7] cpu -> tape disk -> cpu tape -> cpu""")
    rates, visits = {"cpu": 4, "disk": 2, "tape": 1}, {"cpu": 1, "disk": 0.7, "tape": 0.3}
    jobs = dict.fromkeys(rates, 0)
    for population in range(1, 6):
        stay = {name: (1 + jobs[name]) / rates[name] for name in rates}
        throughput = population / sum(visits[name] * stay[name] for name in rates)
        jobs = {name: throughput * visits[name] * stay[name] for name in rates}
    figures = results(network)
    for name, station in figures["stations"].items():
        assert_agrees(station, "utilization", throughput * visits[name] / rates[name])
        assert_agrees(station, "mean_jobs", jobs[name])
        assert_agrees(station, "mean_sojourn", stay[name])
    assert_agrees(figures, "mean_sojourn", 5 / (throughput * sum(visits.values())))


def test_the_interval_covers_the_truth_about_95_times_in_100(dot):
    network = dot("a [arrival_rate=1, service_rate=2]")
    runs = [results(network, end=20_000, seed=seed) for seed in range(200)]
    covered = sum(abs(each["mean_sojourn"] - 1) <= each["mean_sojourn_ci95"] for each in runs)
    assert 180 <= covered <= 198


def test_an_overloaded_station_is_busy_all_the_time_and_no_more(dot):
    station = results(dot("a [arrival_rate=3, service_rate=1]"), end=1000)["stations"]["a"]
    assert station["utilization"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("statements", "warnings"),
    [
        ("a [arrival_rate=3, service_rate=1]", 1),
        ("a [arrival_rate=0.9, service_rate=1]", 0),
        ("a [jobs=5, service_rate=1] a -> a", 0),
    ],
)
def test_a_queue_that_grows_without_bound_gets_a_warning(dot, statements, warnings):
    assert len(run("queues", topology=dot(statements))["warnings"]) == warnings


def test_the_default_end_is_long_enough_for_rare_arrivals(dot):
    figures = run("queues", topology=dot("a [arrival_rate=0.1, service_rate=10]"))
    assert figures["events_committed"] == pytest.approx(10_000, rel=0.05)


@pytest.mark.parametrize("fastest", [1, 1e5, 1e9])
def test_a_default_end_that_is_cut_short_gets_a_warning_with_the_end_to_use(dot, fastest):
    topology = dot(f"a [arrival_rate=0.001, service_rate=0.002] b [service_rate={fastest:f}]")
    (warning,) = run("queues", topology=topology)["warnings"]
    assert "--end 10000000 gives it 10000" in warning
    assert run("queues", topology=topology, end=1e6)["warnings"] == []


def test_a_station_without_visits_has_no_sojourn(dot):
    figures = results(dot("node [service_rate=2] a [arrival_rate=1] idle"), end=100)
    assert figures["stations"]["idle"]["utilization"] == 0
    assert "mean_sojourn" not in figures["stations"]["idle"]


def test_the_example_gives_the_same_results_in_parallel():
    example = ROOT / "sw" / "examples" / "supply_chain.dot"
    assert run("queues", topology=example, nodes=3, end=500)["results"] == results(example, 500)


@pytest.mark.parametrize("name", ["<script>", "=1+1", "%s%n", "a.b", "Zürich"])
def test_any_name_is_just_a_name(dot, name):
    figures = results(dot(f'"{name}" [ARRIVAL_RATE=1, service_rate=2, color=red]'), end=10)
    assert list(figures["stations"]) == [name]


GOOD = "node [service_rate=2] a [arrival_rate=1] "


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        (GOOD + "a -> b [probability=1.5]", "vertex 'a' to 'b': probability is 1.5, above 1"),
        (GOOD + "a -> {b c} [probability=0.6]", "vertex 'a': the probability on its edges adds up"),
        (GOOD + "a -> b [probability=-0.1]", "vertex 'a' to 'b': probability is negative"),
        (GOOD + "b [service_rate=-1]", "vertex 'b': service_rate is negative"),
        (GOOD + "b [arrival_rate=-1]", "vertex 'b': arrival_rate is negative"),
        (GOOD + 'b [service_rate="1,5"]', "vertex 'b': service_rate is '1,5', which is not a"),
        (GOOD + "b [service_rate=nan]", "vertex 'b': service_rate is 'nan'"),
        (GOOD + "b [jobs=1.5]", "vertex 'b': jobs is 1.5, which is not a whole number"),
        (GOOD + "b [servers=0]", "vertex 'b' needs at least one server"),
        (GOOD + "b [arival_rate=1]", "vertex 'b': unknown attribute 'arival_rate'; did you mean"),
        (GOOD + "a -> b [prob=1]", "'a' to 'b': unknown attribute 'prob'; an edge takes"),
        (GOOD + "b [probability=1]", "vertex 'b': unknown attribute 'probability'"),
        (GOOD + "b [Service_Rate=9]", "vertex 'b' has attribute"),
        pytest.param(GOOD + "-> ".join(["a"] * 9000), "net.dot:2: too long a chain", id="chain"),
        pytest.param(" ".join(f"v{k} [x{k}=1]" for k in range(5000)), "limit of 256", id="names"),
        ("a [arrival_rate=1]", "vertex 'a' needs a service_rate"),
        ("a [service_rate=1]", "no vertex has an arrival_rate or jobs"),
        (GOOD + "\na -> ;", "net.dot: syntax error in line 3"),
    ],
)
def test_a_bad_network_is_refused_with_its_vertex(dot, statements, message):
    assert message in call(PRN, "run", "queues", "--topology", dot(statements), status=2).stderr
