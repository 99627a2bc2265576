"""Short runs with every setting drawn at random. The seed of a failure is in the test's name."""

import random

import pytest

from harness import BUILD, CLEAN, call, run

RUNS_A_SEED = 20


def draw_model(draw):
    if draw.random() < 0.25:
        return "logic", {"bits": draw.randint(2, 5), "cycles": draw.randint(1, 6)}
    if draw.random() < 0.25:
        shape = draw.choice(["linear", "fan-out", "fan-in", "mixed", "complete"])
        return "graph", {"topology": f"{shape}:{draw.choice([4, 8, 16])}", "end": 300}
    lookahead, mean = draw.choice([(0, 1), (0.1, 1), (1, 0)])
    return "phold", {
        "lps": draw.choice([1, 2, 7, 64]),
        "population": draw.choice([0, 1, 5]),
        "remote": draw.choice([0, 0.25, 1]),
        "state": draw.choice([8, 1000]),
        "lookahead": lookahead,
        "mean": mean,
        "end": draw.choice([0, 3, 20]),
    }


def draw_system(draw, sequential):
    system = {
        "protocol": draw.choice(["timewarp", "timewarp", "elastic", "conservative"]),
        "nodes": draw.choice([1, 2, 2, 3, 5, 9]),
        "reduce": draw.choice(["global", "global", "target", "prefix", "interval"]),
        "ack": draw.choice(["auto", "auto", "auto", "tpa"]),
        "partition": draw.choice(["block", "round-robin", "metis"]),
        "optimism": draw.choice(["auto", 1, 7, 10000]),
        "balance": draw.choice(["auto", "random"]),
        "save_every": draw.choice(["auto", 1, 3]),
    }
    if draw.random() < 0.3:
        system["memory"] = 2 * sequential["peak_memory_bytes"]
    return system


@pytest.mark.parametrize(
    "seed", [*range(5), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(5, 200))]
)
def test_random_runs_give_the_sequential_digest(seed):
    draw = random.Random(seed)
    model, options = draw_model(draw)
    expected = run(model, protocol="sequential", seed=seed, **options)
    for _ in range(RUNS_A_SEED):
        system = draw_system(draw, expected)
        assert run(model, seed=seed, **options, **system)["digest"] == expected["digest"], system


@pytest.mark.slow
@pytest.mark.parametrize(("build", "seeds"), [(".", 500), ("tsan", 60), ("asan", 60)])
def test_thousands_of_runs_with_cuts_and_moves(build, seeds):
    """Each seed of tb/unit/test_cuts.c is eight runs."""
    call(BUILD / build / "unit" / "test_cuts", env=CLEAN | {"SOAK_SEEDS": str(seeds)}, timeout=3000)
