"""Boards for a test to run against, all on loopback."""

import socket
import subprocess
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from harness import BUILD, flags

VIRTUAL_BOARD = BUILD / "bin" / "prn-virtual-ethernet-board"
NOISE = {"drop": 0.1, "duplicate": 0.1, "reorder": 0.1}


@contextmanager
def started(*command: object) -> Iterator[subprocess.Popen[str]]:
    pipe = subprocess.PIPE
    with subprocess.Popen(
        list(map(str, command)), stdin=pipe, stdout=pipe, stderr=pipe, text=True
    ) as process:
        try:
            yield process
        finally:
            process.terminate()  # which mpirun passes on to its ranks
            try:
                process.wait(5)
            except subprocess.TimeoutExpired:
                process.kill()


def first_line(process: subprocess.Popen[str]) -> str:
    deadline = threading.Timer(120, process.kill)
    deadline.start()
    assert process.stdout
    line: str = process.stdout.readline()
    deadline.cancel()
    return line.strip()


@dataclass
class Board:
    process: subprocess.Popen[str]
    address: str


@contextmanager
def virtual_board(**options: object) -> Iterator[Board]:
    with started(VIRTUAL_BOARD, *flags(**options)) as process:
        yield Board(process, first_line(process))


def connected(address: str) -> socket.socket:
    host, port = address.split(":")
    client = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    client.connect((host, int(port)))
    client.settimeout(60)
    return client


@contextmanager
def impostor(answer: Callable[[bytes], bytes | None]) -> Iterator[str]:
    """The address of a server that answers as it is told to."""
    ending = threading.Event()

    def serve() -> None:
        while not ending.is_set():
            try:
                datagram, sender = server.recvfrom(2048)
            except TimeoutError:
                continue
            if (reply := answer(datagram)) is not None:
                server.sendto(reply, sender)

    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as server:
        server.bind(("127.0.0.1", 0))
        server.settimeout(0.05)
        thread = threading.Thread(target=serve)
        thread.start()
        try:
            yield f"127.0.0.1:{server.getsockname()[1]}"
        finally:
            ending.set()
            thread.join()
