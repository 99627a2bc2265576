"""The Ethernet board's protocol once more, from docs/ethernet.md, to hold both ends against."""

import functools
import operator
import struct
from collections.abc import Sequence
from dataclasses import dataclass

CLAIM, RENEW, RELEASE, REPORT, IS_REPLY = 1, 2, 3, 4, 0x80
SUM, MIN, MAX, SMIN, SMAX, AND, OR, XOR = range(8)
ONES, SIGN, NO_TAG, EVERYONE = 2**64 - 1, 2**63, 2**31 - 1, 2**32 - 1
LEASE_TICKS = 300

Value = tuple[int, int]  # data and tag

REQUEST_HEADER = struct.Struct("<3sBBxBBQIII")
REPLY_HEADER = struct.Struct("<3sBB?BBQIIBBHI")


def request(
    kind: int,
    run: int,
    number: int = 0,
    sequence: int = 0,
    port: int = 0,
    ops: Sequence[int] = (),
    values: Sequence[Value] = (),
    masks: Sequence[int] = (EVERYONE,) * 9,
    version: int = 1,
) -> bytes:
    nibbles = sum(op << 4 * i for i, op in enumerate(ops)) & EVERYONE
    header = REQUEST_HEADER.pack(
        b"prn", version, kind, port, len(values), run, sequence, number, nibbles
    )
    return header + b"".join(
        struct.pack("<IQI", tag, data, mask) for (data, tag), mask in zip(values, masks)
    )


@dataclass
class Reply:
    version: int
    kind: int
    refused: bool
    port: int
    run: int
    sequence: int
    runs: int
    ports: int
    components: int
    ticks_left: int
    present: int
    results: list[Value]


def reply(datagram: bytes) -> Reply:
    magic, version, kind, refused, port, count, *rest = REPLY_HEADER.unpack_from(datagram)
    body = datagram[REPLY_HEADER.size :]
    results = [(data, tag) for tag, data in struct.iter_unpack("<IQ", body)]
    assert magic == b"prn" and kind & IS_REPLY and count == len(results)
    return Reply(version, kind ^ IS_REPLY, refused, port, *rest, results)  # type: ignore[call-arg]


def reduction(op: int, values: Sequence[Value]) -> Value:
    if op in (MIN, MAX, SMIN, SMAX):
        flip = {MIN: 0, MAX: ONES, SMIN: SIGN, SMAX: ONES ^ SIGN}[op]
        data, tag = min([(data ^ flip, tag) for data, tag in values], default=(ONES, NO_TAG))
        return data ^ flip, tag
    combine = {SUM: operator.add, AND: operator.and_, OR: operator.or_, XOR: operator.xor}[op]
    total = functools.reduce(combine, [data for data, _ in values], ONES if op == AND else 0)
    return total & ONES, min((tag for _, tag in values), default=NO_TAG)
