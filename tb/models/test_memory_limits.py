"""Loading and writing under a limit on the address space, as `ulimit -v` sets."""

import pytest

from harness import PRN, call

SIZE = 60_000
CHAIN = "".join(f"n{k + 1} = NOT(n{k})\n" for k in range(4 * SIZE))
EDGES = "".join(f"v{k} -> v{k + 1} [delay=1]\n" for k in range(SIZE))
CROWD = "{" + " ".join(f"v{k}" for k in range(700)) + "}"
LOADS = {
    "dot": ("queues", "topology", f"digraph {{ node [service_rate=1, jobs=1]\n{EDGES}}}"),
    "dense-dot": ("graph", "topology", f"digraph {{ {CROWD} -> {CROWD} }}"),
    "long-label": ("graph", "topology", 'digraph { a [label="' + f"{'x' * 999}\n" * 9000 + '"] }'),
    "bench": ("logic", "netlist", f"INPUT(n0)\nOUTPUT(n{4 * SIZE})\n{CHAIN}"),
    "vectors": ("logic", "vectors", "0101010101010101\n" * 20 * SIZE),
}


def within(mebibytes, *words):
    limit = f"--as={mebibytes << 20}"
    return call("prlimit", limit, PRN, "run", *words, "--protocol", "sequential", status=None)


@pytest.fixture(scope="module")
def least():
    """The mebibytes that a run of nothing takes."""
    return next(m for m in range(8, 400, 4) if within(m, "logic", "--end", 0).returncode == 0)


@pytest.mark.parametrize("load", LOADS)
def test_a_load_that_runs_out_of_memory_fails_and_says_so(load, least, tmp_path):
    model, option, text = LOADS[load]
    (tmp_path / "file").write_text(text)
    runs = [
        within(least + extra, model, f"--{option}", tmp_path / "file", "--end", 0)
        for extra in (0, 6, 14, 30)
    ]
    assert runs[0].returncode == 1
    for done in runs:
        assert done.returncode == 0 or (done.returncode == 1 and "memory" in done.stderr), done
