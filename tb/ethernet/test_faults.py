"""What a host says of an Ethernet board that it cannot use. Each message names the address."""

import signal
import time

import pytest

from ethernet.boards import connected, first_line, impostor, started, virtual_board
from ethernet.datagrams import IS_REPLY, LEASE_TICKS, RENEW, reply, request
from harness import BUILD, PRN, call, mpirun

ABSENT_HOSTS = BUILD / "tb" / "ethernet" / "absent_hosts"
SHORT_RUN = (PRN, "run", "phold", "--lps", 8, "--end", 2, "--protocol", "timewarp")
ENDLESS_RUN = (PRN, "run", "phold", "--lps", 8, "--end", 10**9, "--protocol", "timewarp")
DEADLINE = 60


@pytest.fixture
def board():
    with virtual_board() as board:
        yield board


def on(fabric, command, address):
    launcher = mpirun(2) if fabric == "mpi" else []
    return (*launcher, *command, "--fabric", fabric, "--nodes", 2, "--board", address)


def failure(*command, status=1):
    return call(*command, status=status, timeout=DEADLINE).stderr


def failure_of(process):
    assert process.wait(DEADLINE) == 1
    return process.stderr.read()


def wait_for(board, condition):
    with connected(board.address) as client:
        for _ in range(DEADLINE * 20):
            client.send(request(RENEW, 0))
            if condition(reply(client.recv(2048))):
                return
            time.sleep(0.05)
    raise AssertionError("the board never came to that")


def is_reducing(state):
    return state.present == 0b11


@pytest.mark.parametrize("fabric", ["threads", "mpi"])
def test_a_port_that_nothing_has(fabric):
    with impostor(lambda _: None) as address:
        pass
    message = failure(*on(fabric, SHORT_RUN, address))
    assert message.count(f"the board at {address} does not answer") == 1


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda _: None, "does not answer"),
        (lambda datagram: datagram, "sends nothing that can be used"),
        (lambda _: b"prn\2" + bytes([RENEW | IS_REPLY]), "has protocol version 2"),
    ],
)
def test_something_else_on_the_port(answer, cause):
    with impostor(answer) as address:
        assert f"the board at {address} {cause}" in failure(*on("threads", SHORT_RUN, address))


@pytest.mark.parametrize(
    ("fabric", "fault", "cause"),
    [
        ("mpi", signal.SIGSTOP, "has gone silent"),
        ("threads", signal.SIGKILL, "has gone silent"),
        ("threads", signal.SIGUSR1, "was reset"),
        ("mpi", signal.SIGUSR1, "was reset"),
    ],
)
def test_a_board_that_fails_in_a_run(board, fabric, fault, cause):
    with started(*on(fabric, ENDLESS_RUN, board.address)) as running:
        wait_for(board, is_reducing)
        board.process.send_signal(fault)
        assert failure_of(running).count(f"the board at {board.address} {cause}") == 1
    board.process.send_signal(signal.SIGCONT)


def test_a_reset_is_noticed_while_the_hosts_are_away_and_the_board_serves_again(board):
    with started(ABSENT_HOSTS, "--board", board.address) as running:
        assert first_line(running) == "away"
        board.process.send_signal(signal.SIGUSR1)
        assert f"the board at {board.address} was reset" in failure_of(running)
    call(*on("threads", SHORT_RUN, board.address))


def test_a_run_keeps_the_board_from_others_however_long_its_hosts_are_away(board):
    with started(ABSENT_HOSTS, "--board", board.address) as first:
        assert first_line(first) == "away"
        time.sleep(LEASE_TICKS / 100)
        for fabric in "threads", "mpi":
            message = failure(*on(fabric, SHORT_RUN, board.address))
            assert message.count(f"the board at {board.address} is busy with another run") == 1
        first.stdin.close()
        assert first.wait(DEADLINE) == 0


def test_the_next_run_outwaits_a_host_that_was_killed(board):
    with started(*on("threads", ENDLESS_RUN, board.address)) as first:
        wait_for(board, is_reducing)
        first.kill()
    call(*on("threads", SHORT_RUN, board.address), timeout=DEADLINE)


def test_a_host_that_was_suspended_learns_that_it_has_lost_the_board(board):
    with started(*on("threads", ENDLESS_RUN, board.address)) as first:
        wait_for(board, is_reducing)
        first.send_signal(signal.SIGSTOP)
        call(*on("threads", SHORT_RUN, board.address), timeout=DEADLINE)
        first.send_signal(signal.SIGCONT)
        assert f"the board at {board.address} has gone to another run" in failure_of(first)


def test_an_interrupted_run_frees_the_board(board):
    with started(*on("threads", ENDLESS_RUN, board.address)) as first:
        wait_for(board, is_reducing)
        first.send_signal(signal.SIGINT)
        first.wait(DEADLINE)
    with connected(board.address) as client:
        client.send(request(RENEW, 0))
        assert reply(client.recv(2048)).ticks_left == 0


@pytest.mark.parametrize(
    "address", ["127.0.0.1", "127.0.0.1:", ":1", "127.0.0.1:0", "127.0.0.1:65536", "[::1]:1"]
)
def test_an_address_of_the_wrong_form(address):
    assert "--board must be HOST:PORT" in failure(*on("threads", SHORT_RUN, address), status=2)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--nodes", 17, "--lps", 17), "has 16 ports"),
        (("--profile", "prototype"), "has the modern profile"),
        (("--fabric", "model"), "--board needs --fabric threads or mpi"),
    ],
)
def test_options_that_the_board_cannot_serve(board, words, cause):
    assert cause in failure(*SHORT_RUN, "--board", board.address, *words, status=2)
