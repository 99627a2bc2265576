"""The Verilated board at its RGMII pins. Scapy makes and reads the frames, and sends nothing."""

import ctypes
import struct
import zlib
from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from scapy.layers.inet import IP, UDP
from scapy.layers.l2 import Ether

from harness import BUILD

BOARD_MAC, BOARD_IP, BOARD_PORT = "02:70:c0:a8:01:32", "192.168.1.50", 7776
PREAMBLE = b"\x55" * 7 + b"\xd5"
GAP, SHORTEST, CLOCK_NS, VALID = 12, 60, 8, 0x100
QUIET_CLOCKS, CLOCKS_IN_A_TICK = 500, 8


def station(host: int) -> tuple[str, str, int]:
    return f"02:00:00:00:00:{host + 1:02x}", f"192.168.1.{100 + host}", 40000 + host


def packet(payload: bytes, host: int = 0) -> Ether:
    mac, ip, port = station(host)
    headers = Ether(src=mac, dst=BOARD_MAC) / IP(src=ip, dst=BOARD_IP, flags="DF")
    return headers / UDP(sport=port, dport=BOARD_PORT) / payload


def sealed(contents: bytes) -> bytes:
    """With a right frame check sequence, however short."""
    return contents + struct.pack("<I", zlib.crc32(contents))


def frame(contents: Ether) -> bytes:
    return sealed(bytes(contents).ljust(SHORTEST, b"\0"))


@dataclass
class Arrival:
    clock: int  # of the first byte of its preamble
    contents: bytes

    def payload(self, host: int = 0) -> bytes:
        """Every header must be right, and address that host."""
        got = Ether(self.contents)
        assert (got.src, got[IP].src, got[UDP].sport) == (BOARD_MAC, BOARD_IP, BOARD_PORT)
        assert (got.dst, got[IP].dst, got[UDP].dport) == station(host)
        assert got[IP].len == got[UDP].len + 20 == len(self.contents) - 14
        assert sum(struct.unpack(">10H", self.contents[14:34])) % 0xFFFF == 0
        return self.contents[42:]


class Line:
    def __init__(self) -> None:
        self.library = ctypes.CDLL(str(BUILD / "tb" / "ethernet" / "rgmii.so"))
        self.library.rgmii_new.restype = ctypes.c_void_p
        self.board = ctypes.c_void_p(self.library.rgmii_new())
        self.ends: list[int] = []  # the clock after the last byte of each frame last sent

    def close(self) -> None:
        self.library.rgmii_free(self.board)

    def tick(self, ticks: int) -> None:
        for _ in range(ticks):
            self.library.rgmii_tick(self.board)
            self.run(array("H", [0] * CLOCKS_IN_A_TICK))

    def send(self, frames: Iterable[bytes], gap: int = GAP) -> list[Arrival]:
        """Sends them at line rate, and returns all that the board sends until it is quiet."""
        symbols, self.ends = array("H"), []
        for each in frames:
            symbols.extend(VALID | byte for byte in PREAMBLE + each)
            self.ends.append(len(symbols))
            symbols.extend([0] * gap)
        heard = self.run(symbols) + self.run(array("H", [0] * QUIET_CLOCKS))
        while any(heard[-QUIET_CLOCKS // 2 :]):
            heard += self.run(array("H", [0] * QUIET_CLOCKS))
            assert len(heard) < len(symbols) + 20 * QUIET_CLOCKS, "the board never stops sending"

        arrivals: list[Arrival] = []
        clock = 0
        for valid, group in groupby(heard, bool):
            burst = bytes(symbol & 0xFF for symbol in group)
            if valid:
                contents = burst[len(PREAMBLE) : -4]
                assert burst == PREAMBLE + sealed(contents) and len(contents) >= SHORTEST
                arrivals.append(Arrival(clock, contents))
            else:
                assert len(burst) >= GAP or not arrivals
            clock += len(burst)
        return arrivals

    def run(self, symbols: "array[int]") -> "array[int]":
        address, length = symbols.buffer_info()
        heard = array("H", symbols)
        pointers = map(ctypes.c_void_p, (address, heard.buffer_info()[0]))
        self.library.rgmii_run(self.board, *pointers, ctypes.c_size_t(length))
        return heard
