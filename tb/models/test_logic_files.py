"""Netlists and vectors as people save them, and as they should not."""

import pytest

from harness import PRN, call, flags
from logic_runs import save, simulate

BENCH = """# Bascule à bascule
INPUT(entrée.a)
INPUT(b[0])
OUTPUT(y(1))
OUTPUT(q)
q = DFF(y(1))
n = NOT(b[0])
y(1) = AND(entrée.a, n)
"""
BLIF = """# Bascule à bascule
.model m
.inputs entrée.a \\
  b[0]
.outputs y(1) q
.latch y(1) q 0
.names entrée.a b[0] y(1)
10 1
.end
"""
VECTORS = "# données\nentrée.a b[0]\n1 0\n0 1\n1 1\n"
EXPECTED = ["10", "01", "00"]

SAVED = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: text.encode("latin-1"),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "trailing-blanks": lambda text: text.replace("\n", " \t\n").encode(),
    "no-final-newline": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("netlist", [BENCH, BLIF], ids=["bench", "blif"])
def test_the_way_a_file_was_saved_makes_no_difference(netlist, way, tmp_path):
    assert simulate(tmp_path, SAVED[way](netlist), VECTORS) == EXPECTED
    assert simulate(tmp_path, netlist, SAVED[way](VECTORS)) == EXPECTED


@pytest.mark.parametrize(
    "vectors",
    [
        "10\n\n01 # why not\n11",
        "1,0\n0,1\n1,1\n,\n",
        "sep=;\n1;0;\n0;1;\n1;1;\n",
        '"b[0]","entrée.a"\n"0","1"\n"1","0"\n"1","1"\n',
        "B[0],Entrée.A\n0,1\n1,0\n1,1",
    ],
)
def test_vectors_may_come_from_a_spreadsheet(vectors, tmp_path):
    assert simulate(tmp_path, BENCH, vectors) == EXPECTED


@pytest.mark.parametrize("names", [("<script>", "=1+1"), ("%s%n", ".a"), ("7", "10"), ("10", "11")])
def test_any_name_is_just_a_name(names, tmp_path):
    a, b = names
    netlist = f"{b}=NOT({a})\nINPUT({a})\nOUTPUT({b})\n"
    assert simulate(tmp_path, netlist, f"{a}\n0\n1") == ["1", "0"]


def test_yosyss_constants_need_no_definition(tmp_path):
    netlist = ".model m\n.inputs a\n.outputs $true $false $undef\n.end"
    assert simulate(tmp_path, netlist, "0") == ["100"]


def test_a_header_may_hold_only_zeros_and_ones(tmp_path):
    netlist = "INPUT(10)\nINPUT(1)\nOUTPUT(10)"
    assert simulate(tmp_path, netlist, "1,10\n1,0\n0,1") == ["0", "1"]


def test_letter_case_tells_inputs_apart_where_it_must(tmp_path):
    netlist = "INPUT(ab)\nINPUT(AB)\nOUTPUT(ab)"
    assert "'Ab' is neither" in refusal(tmp_path, netlist, "Ab ab\n1 0")
    assert simulate(tmp_path, netlist, "AB ab\n1 0") == ["0"]


def refusal(folder, netlist, vectors="00", /, **options):
    """The message for a bad input, which must leave an old output file alone."""
    output = save(folder / "output", "old")
    files = {"netlist": save(folder / "net", netlist), "vectors": save(folder / "vec", vectors)}
    done = call(PRN, "run", "logic", *flags(**files | {"output": output} | options), status=2)
    assert output.read_text() == "old"
    assert sorted(path.name for path in folder.iterdir()) == ["net", "output", "vec"]
    assert done.stdout == ""
    return done.stderr


HEAD = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\n"
MODEL = ".model m\n.inputs a b\n.outputs y\n"


@pytest.mark.parametrize(
    ("netlist", "message"),
    [
        ("", "net: the netlist is empty"),
        ("# nothing\n\n", "net: the netlist is empty"),
        (b"\x7fELF\x02\x01\0", "net:1: not a text file"),
        ("INPUT(a)\nINPUT(b)\n", "net:2: the netlist ends without any output"),
        ("module m(input a);", "net: this is neither .bench nor BLIF, but Verilog"),
        ("0101\n1010", "net:1: '0101' starts neither"),
        (HEAD + "y = AND(a, ", "net:4: a closing parenthesis is missing; is the line cut off?"),
        (HEAD + "y = AN", "net:4: expected a gate and its inputs, not 'AN'"),
        (HEAD + "y = AND", "net:4: AND has no inputs"),
        (HEAD + "y", "net:4: expected INPUT(net), OUTPUT(net) or net = GATE(nets)"),
        (HEAD, "net:3: net 'y' is undefined"),
        (HEAD + "y = AND(a, c)", "net:4: net 'c' is undefined"),
        (HEAD + "y = NOT(a)\ny = NOT(b)", "net:5: net 'y' is driven twice, first on line 4"),
        (HEAD + "y = NOT(a)\nb = NOT(a)", "net:5: net 'b' is driven twice, first on line 2"),
        (HEAD + "y = MAYBE(a, b)", "net:4: unknown gate 'MAYBE'"),
        (HEAD + "y = NOT(a, b)", "net:4: NOT takes 1 input, not 2"),
        (HEAD + "y = AND(a b)", "net:4: expected one net's name, not 'a b'"),
        (HEAD + "y = AND(a,,b)", "net:4: a net's name is missing"),
        (HEAD + "y = NOT(a) b", "net:4: unexpected text"),
        (HEAD + "y = LUT 0x1f (a, b)", "net:4: the LUT's table is too long for 2 inputs"),
        (HEAD + "y = LUT 8 (a, b)", "net:4: a LUT needs a hexadecimal table"),
        (HEAD + "y = DFFRSE(a, b, gnd, gnd, gnd)", "net:4: DFFRSE is read only with"),
        (HEAD + "y = OR(a, y)", "net:4: combinational loop through 1 net: y"),
        (
            HEAD + "y = NOT(p)\np = OR(a, r)\nq = NOT(p)\nr = NOT(q)",
            "net:5: combinational loop through 3 nets: q -> r -> p",
        ),
        (MODEL + ".names a b y\n", "net:4: the netlist stops within a statement"),
        (MODEL + ".names a b y\n1 1\n.end", "net:5: a row of this .names needs 2"),
        (MODEL + ".names a b y\n11 1\n00 0\n.end", "net:6: the rows of one .names"),
        (MODEL + ".names y\n.names a y\n1 1\n.end", "net:5: net 'y' is driven twice"),
        (MODEL + ".subckt adder x=a y=y\n.end", "net:4: cell 'adder' is not supported"),
        (MODEL + ".names y\n.end\n.model n\n.end", "net:6: a second .model"),
        (MODEL + ".latch a y ah b 0\n.end", "net:4: a latch of type 'ah'"),
        (MODEL + ".latch a y re b\n.latch b z re a\n.end", "net:5: a second clock"),
        (MODEL + ".latch a y re b\n.latch a z fe b\n.end", "net:5: both edges"),
        (MODEL + ".latch a y re g\n.names a b g\n11 1\n.end", "net:4: clock 'g' is not an input"),
        (MODEL + ".nmes a y\n.end", "net:4: unknown or unsupported command '.nmes'"),
    ],
)
def test_a_bad_netlist_is_refused_with_its_cause_and_line(netlist, message, tmp_path):
    assert message in refusal(tmp_path, netlist)


@pytest.mark.parametrize(
    ("vectors", "message"),
    [
        ("", "vec: the file is empty"),
        ("a,b\n", "vec: the file is empty"),
        ("00\n\n011", "vec:3: the vector has the wrong length: 3 values for 2 inputs"),
        ("0", "vec:1: the vector has the wrong length: 1 value for 2 inputs"),
        ("00\n0x", "vec:2: a vector holds only 0 and 1, not 'x'"),
        ("0,0\n#N/A,1", "vec:2: a vector holds only 0 and 1, not '#N/A'"),
        ("02", "vec:1: '02' is neither a vector of 0 and 1 nor the name of an input"),
        ("a,y\n00", "vec:1: 'y' is neither"),
        ("a,a\n00", "vec:1: the header names input 'a' twice"),
        ("a\n0", "vec:1: the header leaves out input 'b'"),
    ],
)
def test_bad_vectors_are_refused_with_their_cause_and_line(vectors, message, tmp_path):
    assert message in refusal(tmp_path, HEAD + "y = AND(a, b)", vectors)


def test_a_long_loop_is_refused_in_a_short_message(tmp_path):
    ring = "".join(f"n{k} = NOT(n{(k + 1) % 100_000})\n" for k in range(100_000))
    message = refusal(tmp_path, f"{HEAD}y = BUF(n0)\n{ring}")
    assert "combinational loop through 100000 nets" in message
    assert len(message) < 2000


def test_a_line_over_the_limit_is_refused(tmp_path):
    assert "net:4: the line is longer than the limit" in refusal(tmp_path, HEAD + "y" * (17 << 20))


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as huge:
        huge.truncate(1 << 40)
    message = call(PRN, "run", "logic", "--netlist", tmp_path / "huge", status=2).stderr
    assert "larger than the limit of 1024 MiB" in message


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"netlist": "/no/such.bench"}, "/no/such.bench: cannot read it: No such file"),
        ({"netlist": "/"}, "/: cannot read it: Is a directory"),
        ({"netlist": "/dev/zero"}, "not a text file"),
        ({"cycles": 5}, "--vectors or --cycles, not both"),
    ],
)
def test_a_wrong_option_is_refused_before_the_run(options, message, tmp_path):
    assert message in refusal(tmp_path, HEAD + "y = AND(a, b)", **options)


def test_endless_binary_data_is_refused_at_its_start():
    script = 'yes "$(printf \'text\\001\')" | "$0" run logic --netlist /dev/stdin'
    assert "/dev/stdin:1: not a text file" in call("sh", "-c", script, PRN, status=2).stderr
