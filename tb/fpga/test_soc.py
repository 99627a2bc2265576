"""The ulx3s-soc board, virtual: its four CPUs boot, take the firmware over the line, and run it."""

import json
import struct

import pytest

from harness import BUILD, CLEAN, PRN, ROOT, call, flags
from on_board import check_counter, check_digest, check_s27, kill_a_run, needs_circuits
from wire import virtual_board

SOC = BUILD / "board" / "ulx3s-soc" / "prn-virtual-board"
TINY_PHOLD = {"lps": 8, "end": 4}
ILLEGAL_INSTRUCTION, JUMP_TO_ITSELF = 0x00000000, 0x0000006F


@pytest.fixture(scope="module")
def device():
    """One board serves all the tests, whatever each leaves on it."""
    with virtual_board(program=SOC) as (path, _):
        yield path


def failure(device, status, **options):
    words = flags(fabric="serial", device=device, **TINY_PHOLD, **options)
    return call(PRN, "run", "phold", *words, status=status).stderr


def images_of(contents, folder):
    for name in ("relay", "tpa"):
        (folder / f"{name}_32.bin").write_bytes(contents)
    return folder


def test_a_circuit_counts(device, tmp_path):
    check_counter(device, tmp_path)


@needs_circuits
def test_s27_gives_its_expected_file(device, tmp_path):
    check_s27(device, tmp_path)


@pytest.mark.parametrize("ack", ["tpa", "spa", "spa-fifo", "host", "mixed"])
def test_each_program_gives_the_sequential_digest(device, ack):
    nodes = 4 if ack == "tpa" else 2
    assert check_digest(device, "phold", TINY_PHOLD, ack=ack, nodes=nodes)["messages"] > 0


def test_a_protocol_of_rounds_gives_it_too(device):
    check_digest(device, "carwash", {"end": 10}, protocol="superstep", nodes=2)


def test_a_noisy_line_damages_no_program():
    with virtual_board("--drop", "0.001", "--corrupt", "0.001", program=SOC) as (noisy, _):
        assert check_digest(noisy, "phold", TINY_PHOLD, nodes=2)["serial"]["retries"] > 0


def test_the_selftest_passes_after_a_run_was_killed(device):
    kill_a_run(device, after=0.3)
    report = json.loads(call(PRN, "selftest", "--json", "--device", device).stdout)
    assert report["checks"] == {"monitors": True, "programs": True}


def test_the_cpus_run_the_image_that_is_named_and_refuse_what_its_tables_lack(device, tmp_path):
    makefile = ROOT / "sw" / "firmware" / "Makefile"
    sizes = ("NODES=2", "CAPACITY=7", f"REGISTERS={BUILD / 'gen'}")
    images = ("images/relay_32.bin", "images/tpa_32.bin")
    call("make", "-f", makefile, "TARGET=rv32", *sizes, *images, cwd=tmp_path, env=CLEAN)
    small = {"firmware": tmp_path / "images"}

    check_digest(device, "phold", TINY_PHOLD, nodes=2, list_capacity=7, **small)
    for too_much in ({"nodes": 3, "list_capacity": 7}, {"nodes": 2, "list_capacity": 8}):
        assert "built for 2 nodes and lists of 7" in failure(device, 2, **too_much, **small)


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (struct.pack("<I", ILLEGAL_INSTRUCTION), "has halted"),
        (struct.pack("<I", JUMP_TO_ITSELF), "has stopped reading its FIFO"),
        (bytes(10000), "too large"),
    ],
    ids=["illegal", "endless", "large"],
)
def test_a_bad_image_is_reported(device, contents, cause, tmp_path):
    assert cause in failure(device, 1, nodes=1, firmware=images_of(contents, tmp_path))


def test_a_board_of_cpus_refuses_to_count(device):
    assert "--ack count needs GVT units" in failure(device, 2, ack="count")


def test_a_board_without_cpus_refuses_an_image(tmp_path):
    with virtual_board() as (bare, _):
        assert "needs APs with a CPU" in failure(bare, 2, firmware=tmp_path)
        done = call(PRN, "selftest", "--device", bare, "--firmware", tmp_path, status=2)
        assert "needs a board with CPUs" in done.stderr
