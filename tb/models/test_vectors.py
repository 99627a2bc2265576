"""Vectors as spreadsheets, pandas, NumPy and R save them."""

import json

import pytest

from harness import PRN, call, flags, run
from logic_runs import save

WIRES = "INPUT(stop)\nINPUT(go)\nOUTPUT(stop)\nOUTPUT(go)\n"
ONE, ZERO = "1.000000000000000000e+00", "0.000000000000000000e+00"


def attempt(folder, vectors, status, netlist=WIRES):
    files = {"netlist": save(folder / "net", netlist), "vectors": save(folder / "vec", vectors)}
    options = flags(protocol="sequential", output=folder / "out", **files)
    return call(PRN, "run", "logic", "--json", *options, status=status)


def read(folder, vectors, netlist=WIRES):
    """The rows in the netlist's order, and the warnings."""
    warnings = json.loads(attempt(folder, vectors, 0, netlist).stdout)["warnings"]
    return (folder / "out").read_text().split(), "".join(warnings)


@pytest.mark.parametrize(
    "vectors",
    [
        "# go,stop\n1,0\n0,1\n",
        f"# go stop\n{ONE} {ZERO}\n{ZERO} {ONE}\n",
        "# Second try\n# GO; Stop\n# by night\n1;0\n0;1\n",
        "# inputs: go stop\n10\n01\n",
        "// go stop\n10\n01\n",
        "# cycle,go,stop\n5,1,0\n6,0,1\n",
        "#,go,stop\n1,1,0\n2,0,1\n",
        "# stop,go\ngo,stop\n1,0\n0,1\n",
        "go,stop\n# stop,go\n1,0\n# stop,go\n0,1\n",
        "Lights,\nWhen to go and when to stop,\n2024,\n,\ngo,stop\n1,0\n0,1\n",
        "go,stop\n1.0,0.0\n-0.0,1.00\n",
        "go;stop\n1,0;0,0\n0,0;1,0\n",
        'go,stop\n"1,0","0,0"\n"0,0","1,0"\n',
        "go\tstop\nTrue\tFalse\nFALSCH\tWAHR\n",
        ",go,stop\n0,1,0\n1,0,1\n",
        "Unnamed: 0,go,stop\n10,1,0\n11,0,1\n",
        '"","go","stop"\n"1",TRUE,FALSE\n"2",FALSE,TRUE\n',
        "Time go stop\n0.5 1 0\n1.0 0 1\n",
        "go,stop\n1,0\nstop,go\n1,0\n",
        "```csv\ngo,stop\n1E+00,0E+00\n0,1\n```\n",
        "go|stop\n1|0\n0|1\n",
    ],
)
def test_the_header_gives_the_order_however_the_table_was_saved(vectors, tmp_path):
    assert read(tmp_path, vectors) == (["01", "10"], "")


@pytest.mark.parametrize(
    ("vectors", "warning"),
    [
        ('note,go,stop\n"bug #3, again",1,0\n,0,1\n', "column 'note' names no input"),
        ("go,stop,expected\n1,0,1\n0,1\n", "column 'expected' names no input"),
        (
            "The second try, at night\n\n0,1\n1,0\n",
            "vec:1: 'The second try, at night' is taken for",
        ),
        ("Second try,\n,\n0,1\n1,0\n", "is taken for a title"),
        ("# go,stpo\n0,1\n1,0\n", "vec:1: this comment is not taken for a header, since 'stpo'"),
        ("# first go and then stop\n0,1\n1,0\n", "vec:1: this comment is not taken for a header"),
    ],
)
def test_what_is_passed_over_gets_a_warning(vectors, warning, tmp_path):
    rows, warnings = read(tmp_path, vectors)
    assert rows == ["01", "10"]
    assert warning in warnings


@pytest.mark.parametrize(
    ("vectors", "message"),
    [
        ("cycle,go,stop\n1,1,0\n5,0,1\n", "vec:3: the cycle goes from 1 to 5"),
        ("time,go,stop\n0,1,0\n10,0,1\n15,1,1\n", "vec:4: the time goes from 10 to 15"),
        (",go,stop\n0,1,0\n1,1,\n", "vec:3: the row has no value in column 3"),
        (",go,stop\n0,,1\n1,1,0\n", "vec:2: the row has no value in column 2"),
        (",go,stop\n0,1,0\n1,1,0,1\n", "vec:3: the row has 4 cells"),
        ("go,stop\n1,x\n0,1\n", "vec:2: a vector holds only 0 and 1, not 'x'"),
        ("go,stop\n1,0\n0.5,1\n", "vec:3: a vector holds only 0 and 1, not '0.5'"),
        ("halt,run\n1,0\n", "if the line is a title, start it with #"),
        ("xx\n10\n", "vec:1: 'xx' is neither"),
        (b"PK\3\4\x14\0", "save the sheet as CSV"),
    ],
)
def test_a_table_that_could_be_misread_is_refused_with_the_cause(vectors, message, tmp_path):
    assert message in attempt(tmp_path, vectors, 2).stderr


def test_pandas_may_number_the_columns(tmp_path):
    netlist = WIRES + "INPUT(c)\nOUTPUT(c)\n"
    assert read(tmp_path, "0,1,2\n1,1,0\n", netlist) == (["110"], "")


def test_a_long_header_in_another_letter_case_is_matched_by_search(tmp_path):
    """Comparing each name with all would take 10^10 steps."""
    names = [f"input_{k}" for k in range(150_000)]
    netlist = "".join(f"INPUT({name})\n" for name in names) + "OUTPUT(input_0)\n"
    vectors = ",".join(reversed(names)).upper() + "\n" + "0" * (len(names) - 1) + "1\n"
    files = {"netlist": save(tmp_path / "n", netlist), "vectors": save(tmp_path / "v", vectors)}
    options = flags(protocol="sequential", output=tmp_path / "o", **files)
    call("prlimit", "--cpu=10", PRN, "run", "logic", *options)
    assert (tmp_path / "o").read_text() == "1\n"


def test_the_clock_may_be_named_in_a_comment(tmp_path):
    netlist = ".model m\n.inputs clk a b\n.outputs a b q\n.latch a q re clk 0\n.end\n"
    files = {"netlist": save(tmp_path / "n", netlist), "output": tmp_path / "o"}
    run("logic", vectors=save(tmp_path / "v", "# b a clk\n0 1 0\n1 0 1\n"), **files)
    assert (tmp_path / "o").read_text().split() == ["100", "011"]
