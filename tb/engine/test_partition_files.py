"""Partition files as other tools save them, and as prn leaves them."""

import signal
import subprocess
import time
from pathlib import Path

import pytest

from harness import PRN, call, flags, run

SMALL = {"lps": 4, "end": 1, "nodes": 2}


@pytest.mark.parametrize(
    "content",
    [
        "node\n1\n0\n1\n1\n",
        "Placement of 4 LPs\n\n1.0\n0.0\n1.000000000000000000e+00\n1.0\n",
        "lp,node\n3,1\n2,1\n1,0\n0,1\n",
        "Node;LP\n0;1\n1;0\n1;2\n1;3\n",
        "lp,node,name\n0,1,in\n1,0,mid\n2,1,\n3,1,out\n",
        ",0\n0,1\n1,0\n2,1\n3,1\n",
        '"","x"\n"1",1\n"2",0\n"3",1\n"4",1\n',
        "sep=;\n1;\n0;\n1;\n1;\n;\n",
    ],
)
def test_a_partition_may_be_a_table(content, tmp_path):
    (tmp_path / "p").write_text(content)
    run("phold", partition=tmp_path / "p", save_partition=tmp_path / "saved", **SMALL)
    assert (tmp_path / "saved").read_text() == "1\n0\n1\n1\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("lp,node\n0,1\n1,0\n", "ends after 2 of the model's 4 LPs"),
        ("0,1\n1,0\n1,1\n3,1\n", "p:3: two columns are read as an LP and its node, but LP 1 comes"),
        ("0\n1\n0\n1\n1\n", "if the first is a header or a count, remove it"),
        ("1\n2\n1\n2\n", "which count from 0"),
        ("1\n0.5\n1\n1\n", "p:2: '0.5' is not a node's number"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(content, cause, tmp_path):
    (tmp_path / "p").write_text(content)
    words = flags(partition=tmp_path / "p", **SMALL)
    assert cause in call(PRN, "run", "phold", *words, status=2).stderr


def test_an_interrupted_run_keeps_the_old_partition(tmp_path):
    (tmp_path / "p").write_text("old")
    words = flags(nodes=2, end=10**9, save_partition=tmp_path / "p")
    with subprocess.Popen(map(str, [PRN, "run", "phold", *words])) as process:
        # The main thread, the one that watches for signals, and a worker.
        deadline = time.monotonic() + 60
        while len(list(Path(f"/proc/{process.pid}/task").iterdir())) < 3:
            assert time.monotonic() < deadline
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 1
    assert (tmp_path / "p").read_text() == "old"
