"""MPI ranks that would not run one model are refused before the run."""

import pytest

from harness import BUILD, PRN, call, flags, mpirun

LOPSIDED = BUILD / "engine" / "lopsided"


def on_two_ranks(folder, program, first, second, files, status=2):
    """Each rank has a working folder of its own, with its version of each file."""
    words = mpirun(1)
    for rank, own in enumerate([first, second]):
        (folder / str(rank)).mkdir()
        for name, texts in files.items():
            (folder / str(rank) / name).parent.mkdir(exist_ok=True)
            (folder / str(rank) / name).write_text(texts[rank])
        words += [":", "-n", 1] if rank else []
        words += ["-wdir", folder / str(rank), *program, *flags(fabric="mpi", **own)]
    return call(*words, status=status, timeout=120).stderr


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ({"seed": 1}, {"seed": 2}, "--seed"),
        ({"lps": 8}, {"lps": 16}, "ranks 0 and 1 differ in --lps: 8 and 16"),
        ({}, {"protocol": "sls"}, "differ in --protocol: timewarp and sls"),
        ({"end": 3}, {"end": 4}, "differ in --end: 3 and 4"),
        ({}, {"partition": "round-robin"}, "differ in --partition"),
        ({"lps": 2, "partition": "p"}, {"lps": 2, "partition": "p"}, "differ in the partition"),
    ],
)
def test_an_option_that_differs_is_named(first, second, cause, tmp_path):
    files = {"p": ["0\n1\n", "1\n0\n"]}
    assert cause in on_two_ranks(tmp_path, [PRN, "run", "phold"], first, second, files)


def test_an_input_file_that_differs_is_named(tmp_path):
    files = {"a.bench": [f"INPUT(a)\nOUTPUT(b)\nb = {gate}(a)\n" for gate in ("NOT", "BUF")]}
    program = [PRN, "run", "logic", "--netlist", "a.bench"]
    assert "the contents of --netlist a.bench" in on_two_ranks(tmp_path, program, {}, {}, files)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("delay.txt", "the file delay.txt"), (".delay/now.txt", "what setup put in `shared`")],
)
def test_so_is_a_stale_file_that_no_option_names(name, cause, tmp_path):
    program = [LOPSIDED, "--shape", "reader"]
    assert cause in on_two_ranks(tmp_path, program, {}, {}, {name: ["1", "2"]})


def test_ranks_that_agree_run_without_a_word(tmp_path):
    program = [LOPSIDED, "--shape", "reader"]
    files = {"delay.txt": ["1", "1"], "unread.txt": ["1", "2"]}
    assert not on_two_ranks(tmp_path, program, {"end": "5"}, {"end": "5.0"}, files, status=0)
