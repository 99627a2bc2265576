"""Programs written against a release go on working. Each folder here was made by that release, and
never changes: its headers, two programs, what they printed, a partition file, and its surface."""

import json
from pathlib import Path

import pytest

import surface
from harness import BUILD, ROOT, call, mpirun

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.txt"))

MODEL_RUNS = [
    "--protocol sequential",
    "--nodes 3",
    "",
    "--protocol conservative --nodes 2 --partition metis",
    "--protocol null --fabric model --nodes 5",
    "--protocol sls --fabric model --profile prototype",
    "--fabric model --ack spa --save-every 3 --link-latency exp:30us",
    "--fabric rtl",
    "--fabric model --nodes 3 --partition {release}/model.partition",
]


@pytest.fixture(scope="module", params=RELEASES, ids=lambda release: release.name)
def release(request):
    return request.param


@pytest.fixture(scope="module", params=["released headers", "today's headers"])
def programs(request, release, tmp_path_factory):
    """With its own headers a program is as it was compiled then. Today's must take its source."""
    headers = release / "include" if request.param == "released headers" else ROOT / "sw/include"
    folder = tmp_path_factory.mktemp("programs")
    for name in ("model", "host"):
        call(
            *("cc", "-std=c11", "-Wall", "-Werror", f"-I{headers}", release / f"{name}.c"),
            *(f"-L{BUILD}/lib", "-lprn", f"-Wl,-rpath,{BUILD}/lib", "-o", folder / name),
        )
    return folder


def outcome(done):
    figures = json.loads(done.stdout)
    return {key: figures[key] for key in ("digest", "events_committed", "results")}


def test_the_first_release_is_held():
    assert RELEASES[0].name == "1.0.0"


@pytest.mark.parametrize("kind", surface.KINDS)
def test_all_that_a_release_offered_is_still_there(release, kind):
    lines = (release / "surface.txt").read_text().splitlines()
    offered = {line for line in lines if line.startswith(f"{kind} ")}
    assert offered
    assert sorted(offered - surface.facts(kind)) == []


@pytest.mark.parametrize("options", MODEL_RUNS)
def test_a_released_model_keeps_its_digest_and_results(release, programs, options):
    words = [word.format(release=release) for word in options.split()]
    done = call(programs / "model", "--json", *words)
    assert outcome(done) == json.loads((release / "model.json").read_text())


def test_a_released_model_keeps_its_digest_and_results_on_mpi(release, programs):
    done = call(*mpirun(2), programs / "model", "--json", "--fabric", "mpi")
    assert outcome(done) == json.loads((release / "model.json").read_text())


def test_a_released_model_keeps_the_names_of_its_options(programs, tmp_path):
    words = ["--check", "4", "--board", "5", "--resume", "6", "--checkpoint", "Alpha"]
    done = call(programs / "model", "--json", *words, cwd=tmp_path)
    assert outcome(done)["results"]["checkpoint"] == "Alpha"
    assert not list(tmp_path.iterdir())


def test_a_released_partition_file_places_the_lps_as_it_did(release, programs, tmp_path):
    stored, saved = release / "model.partition", tmp_path / "again"
    call(programs / "model", "--nodes", 3, "--partition", stored, "--save-partition", saved)
    assert saved.read_text().split() == stored.read_text().split()


@pytest.mark.parametrize("fabric", ["threads", "model", "rtl", "mpi"])
def test_a_released_host_program_prints_what_it_did(release, programs, fabric):
    launcher = mpirun(4) if fabric == "mpi" else []
    done = call(*launcher, programs / "host", "--fabric", fabric, "--nodes", 4)
    assert done.stdout == (release / "host.txt").read_text()
