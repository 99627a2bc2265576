"""`prn selftest --board`, on the virtual board and through links that break it."""

import json
from contextlib import contextmanager

import pytest

from ethernet.boards import NOISE, connected, impostor, virtual_board
from ethernet.datagrams import REPORT
from harness import PRN, call

KIND, PORT, RUN, SEQUENCE, FIRST_VALUE = 4, 6, slice(8, 16), slice(16, 20), 28


@pytest.mark.parametrize("faults", [{}, NOISE], ids=["clean", "noisy"])
def test_the_selftest_passes_a_good_board_and_reads_its_parameters(faults):
    with virtual_board(**faults) as board:
        report = json.loads(call(PRN, "selftest", "--json", "--board", board.address).stdout)
    assert report["passed"] and list(report["checks"].values()) == [True] * 6
    assert (report["ports"], report["components"], report["data_bits"]) == (16, 8, 64)
    assert report["retries"] > 10 or not faults


@contextmanager
def broken_board(spoil):
    """`spoil` changes each report on its way in, and the reply hides that it did."""
    with virtual_board() as board, connected(board.address) as client:

        def relay(datagram):
            spoilt = bytearray(datagram)
            if spoilt[KIND] == REPORT:
                spoil(spoilt)
            client.send(spoilt)
            client.settimeout(0.5)
            try:
                while (answer := bytearray(client.recv(2048)))[SEQUENCE] != spoilt[SEQUENCE]:
                    pass
            except TimeoutError:
                return None
            answer[RUN], answer[SEQUENCE] = datagram[RUN], datagram[SEQUENCE]
            return bytes(answer)

        with impostor(relay) as address:
            yield address


def stuck_bit(report):
    if report[PORT] == 2:
        report[FIRST_VALUE + 16 * 5 + 11] |= 0x80


def no_masks(report):
    for mask in range(FIRST_VALUE + 12, len(report), 16):
        report[mask : mask + 4] = b"\xff" * 4


def no_order():
    numbers = iter(range(1, 2**31))

    def renumber(report):
        report[SEQUENCE] = next(numbers).to_bytes(4, "little")

    return renumber


@pytest.mark.parametrize(
    ("spoil", "promise", "place"),
    [
        (stuck_bit, "each port keeps", "port 2, component 5 (xor)"),
        (no_masks, "a port outside the mask", "port 0, component 0"),
        (no_order(), "a late report", "port 1, component 0"),
    ],
)
def test_the_selftest_names_the_check_and_the_place_that_a_fault_breaks(spoil, promise, place):
    with broken_board(spoil) as address:
        done = call(PRN, "selftest", "--board", address, status=1)
    assert done.stdout.splitlines()[-1].startswith(f"FAILED {promise}")
    assert f"the board at {address} is wrong at {place}" in done.stderr


def test_the_selftest_names_a_board_that_is_absent():
    with impostor(lambda _: None) as address:
        pass
    assert (
        f"{address} does not answer" in call(PRN, "selftest", "--board", address, status=1).stderr
    )


@pytest.mark.parametrize("option", ["--device", "--firmware"])
def test_the_selftest_takes_one_kind_of_board(option, tmp_path):
    with impostor(lambda _: None) as address:
        done = call(PRN, "selftest", "--board", address, option, tmp_path, status=2)
    assert "--board" in done.stderr
