"""The serial fabric and `prn selftest`, on the virtual board and on boards that misbehave."""

import json
import os
import pty
import re
import signal
import struct
import threading
import time
import tty
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import pytest

from harness import BUILD, PRN, ROOT, call, flags, run
from on_board import check_s27, kill_a_run, needs_circuits
from registers import REGISTERS as R
from registers import field
from wire import READ, VIRTUAL_BOARD, Client, frame, frames, virtual_board

NOISE = ("--drop", "0.002", "--corrupt", "0.002")
SMALL_PHOLD = {"lps": 16, "end": 10}
ENDLESS_PHOLD = ("run", "phold", "--lps", "16", "--end", "1000")
SECONDS = 15  # in which a failure must be reported, on a busy machine


@pytest.fixture
def device():
    with virtual_board() as (path, _):
        yield path


def failure(*command, status=1):
    return call(PRN, *command, status=status, timeout=SECONDS).stderr


def on_board(device):
    return flags(fabric="serial", device=device)


def selftest(device):
    return json.loads(call(PRN, "selftest", "--json", "--device", device).stdout)


def programs_started(device):
    with closing(Client(device)) as client:
        return field(client.word(range(1), R["MASTER_PROGRAM"]), "PROGRAM_NUMBER")


@contextmanager
def terminal(serve):
    """A device whose other end is `serve(descriptor)`, which ends with an OSError."""
    far, near = pty.openpty()
    tty.setraw(near)

    def serve_until_closed():
        with suppress(OSError):
            serve(far)

    server = threading.Thread(target=serve_until_closed)
    server.start()
    try:
        yield os.ttyname(near)
    finally:
        os.close(near)
        server.join()
        os.close(far)


def relay(device, meddle):
    """A device that passes requests to a board, and each of the replies through `meddle`."""

    def serve(descriptor):
        with closing(Client(device)) as board:
            for request in frames(descriptor):
                board.send(frame(request))
                for _ in range(request[2], request[3] + 1) if request[0] == READ else ():
                    os.write(descriptor, meddle(request, next(board.replies)))

    return terminal(serve)


def replacing(bus, address, change):
    def meddle(request, reply):
        words = list(struct.unpack(f"<{len(request) - 4}I", reply[3:]))
        if reply[1] == bus and address in request[4:]:
            index = request[4:].index(address)
            words[index] = change(words[index])
        return frame(reply[:3] + struct.pack(f"<{len(words)}I", *words))

    return meddle


# ---- Runs ----


@needs_circuits
@pytest.mark.parametrize("noise", [(), NOISE], ids=["clean", "noisy"])
def test_s27_gives_its_expected_file(noise, tmp_path):
    with virtual_board(*noise) as (device, _):
        figures = check_s27(device, tmp_path)
    assert figures["messages"] > 0
    assert figures["serial"]["retries"] > 0 or not noise


@pytest.mark.parametrize(
    "options",
    [
        {"nodes": 1},
        {"nodes": 3},
        {"ack": "spa"},
        {"ack": "host"},
        {"ack": "count"},
        {"protocol": "conservative"},
    ],
    ids=str,
)
def test_phold_gives_the_sequential_digest(device, options):
    figures = run("phold", fabric="serial", device=device, **SMALL_PHOLD, **options)
    assert figures["digest"] == run("phold", protocol="sequential", **SMALL_PHOLD)["digest"]


def test_a_reduction_reaches_every_node(device):
    done = call(PRN, "reduce", "--json", *on_board(device), "min:5,3,9,3", "sum:1,2,3,4")
    due = [{"value": "3", "tag": 1}, {"value": "10", "tag": 0}]
    assert json.loads(done.stdout)["outputs"] == [due] * 4


def test_a_board_serves_the_next_program_after_one_was_killed(device):
    kill_a_run(device, after=0.3)
    assert selftest(device)["passed"]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "ports", "bits"), [("ulx3s", 32, 32), ("ulx3s-modern", 8, 64)])
def test_the_ecp5_top_levels_pass_the_selftest_and_run_phold(name, ports, bits):
    program = BUILD / "board" / name / "prn-virtual-board"
    call("make", "-C", ROOT, f"BUILD={BUILD}", program, timeout=900)
    with virtual_board(program=program) as (device, _):
        report = json.loads(
            call(PRN, "selftest", "--json", "--device", device, timeout=3000).stdout
        )
        figures = run("phold", fabric="serial", device=device, **SMALL_PHOLD)
    assert (report["passed"], report["ports"], report["data_bits"]) == (True, ports, bits)
    assert figures["digest"] == run("phold", protocol="sequential", **SMALL_PHOLD)["digest"]


# ---- The selftest, and retries ----


def test_the_selftest_passes_a_good_board_and_reads_its_parameters(device):
    report = selftest(device)
    assert all(report["checks"].values())
    assert (report["ports"], report["data_bits"], report["tag_bits"]) == (4, 32, 32)
    assert report["latency_cycles"] == (8 - 1) + 2


def test_the_selftest_names_the_port_with_a_stuck_bit(device):
    stuck = replacing(3, R["AP_OUTPUT"] + 4 * 5 + R["WORD_DATA_LOW"], lambda word: word | 1 << 17)
    with relay(device, stuck) as faulty:
        assert "port 2, component 5" in failure("selftest", "--device", faulty)


def test_retries_never_apply_a_write_twice(device):
    selftest(device)
    once = programs_started(device)
    replies = iter(range(1 << 20))
    with relay(device, lambda _, reply: frame(reply) if next(replies) % 7 else b"") as lossy:
        assert selftest(lossy)["retries"] > 10
    assert programs_started(device) == 2 * once > 0


def test_the_selftest_passes_on_a_line_that_damages_a_byte_in_a_hundred():
    with virtual_board("--drop", "0.005", "--corrupt", "0.005") as (device, _):
        assert selftest(device)["retries"] > 10


# ---- Failures ----


@pytest.mark.parametrize(
    ("path", "cause"),
    [("/nonexistent/ttyUSB9", "No such file"), (__file__, "not a serial device")],
    ids=["missing", "file"],
)
def test_a_wrong_device_is_named(path, cause):
    for command in (("selftest", "--device", path), ("run", "phold", *on_board(path))):
        message = failure(*command, status=2)
        assert path in message
        assert cause in message


def test_a_device_must_be_given():
    assert "--device" in failure("run", "phold", "--fabric", "serial", status=2)
    assert "--device" in failure("selftest", status=2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--nodes", "5"), "has 4 ports"),
        (("--profile", "modern"), "has the prototype profile"),
        (("--reduce", "target"), "only --reduce global"),
    ],
    ids=["nodes", "profile", "reduce"],
)
def test_what_the_board_lacks_is_refused(device, options, cause):
    assert cause in failure("run", "phold", *on_board(device), *options, status=2)


@pytest.mark.parametrize(
    ("address", "word", "cause"),
    [
        ("MASTER_VERSION", 0x50520203, "has core version 2.3"),
        ("MASTER_VERSION", 0xDEADBEEF, "has no PRN core"),
        ("MASTER_SHAPE", 4000, "impossible parameters"),
    ],
)
def test_a_wrong_core_is_refused(device, address, word, cause):
    with relay(device, replacing(0, R[address], lambda _: word)) as wrong:
        assert cause in failure("run", "phold", *on_board(wrong))


def test_a_board_that_never_answers_is_reported():
    with virtual_board("--drop", "1") as (device, _):
        assert "does not answer" in failure("selftest", "--device", device)


def test_an_adapter_without_3_mbaud_is_named(device):
    slow = {**os.environ, "LD_PRELOAD": str(BUILD / "tb" / "fpga" / "slow_adapter.so")}
    for command in (("selftest", "--device", device), ("run", "phold", *on_board(device))):
        assert f"cannot set {device} to 3 Mbaud" in call(PRN, *command, status=1, env=slow).stderr


def test_a_device_that_only_echoes_is_not_taken_for_a_board():
    def echo(descriptor):
        while True:
            os.write(descriptor, os.read(descriptor, 4096))

    with terminal(echo) as device:
        assert "not a PRN board" in failure("selftest", "--device", device)


def from_reply(count, then):
    """Leaves the first `count` replies alone."""
    replies = iter(range(1 << 20))
    return lambda _, reply: frame(reply) if next(replies) < count else then(reply)


def test_a_board_that_goes_silent_in_a_run_is_reported(device):
    with relay(device, from_reply(100, lambda _: b"")) as dying:
        assert "has gone silent" in failure(*ENDLESS_PHOLD, *on_board(dying))


def test_a_board_that_is_reset_in_a_run_is_reported(device):
    with relay(
        device, from_reply(100, lambda reply: frame(reply[:2] + b"\0" + reply[3:]))
    ) as reset:
        assert "was reset" in failure(*ENDLESS_PHOLD, *on_board(reset))


def test_a_board_that_is_unplugged_in_a_run_is_reported():
    with virtual_board() as (device, board):
        threading.Timer(0.5, board.kill).start()
        message = call(PRN, *ENDLESS_PHOLD, *on_board(device), status=None, timeout=SECONDS).stderr
    assert re.search(f"(lost the board on|cannot open the device) {device}", message)


def test_two_programs_cannot_share_a_board(device):
    message = call("flock", device, PRN, "selftest", "--device", device, status=1).stderr
    assert "in use" in message


# ---- The virtual board ----


def test_an_idle_virtual_board_sleeps():
    with virtual_board() as (device, board):
        programs_started(device)
        stat = Path(f"/proc/{board.pid}/stat")
        deadline = time.monotonic() + SECONDS
        while stat.read_text().split()[2] != "S":
            assert time.monotonic() < deadline
        switches = Path(f"/proc/{board.pid}/status").read_text().split("voluntary_ctxt")[1]
        time.sleep(0.2)
        assert switches in Path(f"/proc/{board.pid}/status").read_text()
        board.send_signal(signal.SIGINT)
        assert board.wait(SECONDS) == -signal.SIGINT


def test_the_virtual_board_refuses_a_chance_above_one():
    assert "--drop" in call(VIRTUAL_BOARD, "--drop", "2", status=2).stderr
