"""The Ethernet board's design, held to its protocol at its RGMII pins."""

import random

import pytest
from scapy.layers.inet import IP, UDP
from scapy.layers.l2 import ARP, Ether

from ethernet.datagrams import (
    CLAIM,
    IS_REPLY,
    LEASE_TICKS,
    MIN,
    NO_TAG,
    ONES,
    RELEASE,
    RENEW,
    REPORT,
    SIGN,
    SUM,
    reduction,
    reply,
    request,
)
from ethernet.line import BOARD_IP, BOARD_MAC, CLOCK_NS, Line, frame, packet, sealed, station

HOSTS = 16
RUN, OTHER_RUN = 0x0123456789ABCDEF, 0x1123456789ABCDEF


@pytest.fixture
def line():
    line = Line()
    yield line
    line.close()


@pytest.fixture
def claimed(line):
    assert not ask(line, request(CLAIM, RUN)).refused
    return line


def ask(line, datagram, host=0):
    arrivals = line.send([frame(packet(datagram, host))])
    assert len(arrivals) <= 1
    return reply(arrivals[0].payload(host)) if arrivals else None


def adding(data, sequence, port=0, service=1, run=RUN):
    return request(REPORT, run, service, sequence, port, [SUM], [(data, 0)])


def total(line, *arguments, **options):
    answer = ask(line, adding(*arguments, **options))
    return answer and answer.results[0][0]


def arp_request(address, host=0):
    mac, ip, _ = station(host)
    question = ARP(op=1, hwsrc=mac, psrc=ip, hwdst="00:00:00:00:00:00", pdst=address)
    return frame(Ether(src=mac, dst="ff:ff:ff:ff:ff:ff") / question)


def test_arp_is_answered_for_the_boards_address_alone(line):
    intact = arp_request(BOARD_IP, 5)
    damaged = intact[:50] + b"\1" + intact[51:]
    frames = [damaged, arp_request(BOARD_IP, 3), arp_request("192.168.1.51", 4)]
    (answer,) = [Ether(arrival.contents) for arrival in line.send(frames)]
    assert (answer.dst, answer[ARP].op) == (station(3)[0], 2)
    assert (answer[ARP].hwsrc, answer[ARP].psrc) == (BOARD_MAC, BOARD_IP)
    assert (answer[ARP].hwdst, answer[ARP].pdst) == station(3)[:2]


@pytest.mark.parametrize("count", range(1, 9))
def test_16_hosts_at_line_rate_each_get_the_newest_result_within_2_us(claimed, count):
    chance = random.Random(count)
    ops = [(count + i) % 8 for i in range(count)]
    latest, frames, due = {}, [], []
    for turn in range(6 * HOSTS):
        host = turn % HOSTS
        datas = [chance.choice([0, 1, SIGN, ONES, chance.getrandbits(64)]) for _ in ops]
        latest[host] = [(data, chance.randrange(NO_TAG)) for data in datas]
        masks = [chance.choice([0, 0xFFFF, 0xFFFF, chance.getrandbits(32)]) for _ in ops]
        datagram = request(REPORT, RUN, 1, turn, host, ops, latest[host], masks)
        frames.append(frame(packet(datagram, host)))
        due.append(
            [
                reduction(op, [latest[port][i] for port in latest if masks[i] >> port & 1])
                for i, op in enumerate(ops)
            ]
        )

    arrivals = claimed.send(frames)
    assert len(arrivals) == len(frames)
    for turn, arrival in enumerate(arrivals):
        answer = reply(arrival.payload(turn % HOSTS))
        assert (answer.sequence, answer.port, answer.run) == (turn, turn % HOSTS, RUN)
        assert answer.present == 2 ** min(turn + 1, HOSTS) - 1
        assert answer.results == due[turn]

    delays = [(arrival.clock - end) * CLOCK_NS for arrival, end in zip(arrivals, claimed.ends)]
    period = (claimed.ends[1] - claimed.ends[0]) * CLOCK_NS
    print(f"{count} components, every {period} ns: {min(delays)} to {max(delays)} ns")
    assert max(delays) <= 2000
    assert max(delays[-HOSTS:]) <= max(delays[:HOSTS]), "the board falls behind"


def test_a_late_or_repeated_report_changes_nothing(claimed):
    assert total(claimed, 10, sequence=2**32 - 2) == 10
    assert total(claimed, 20, sequence=1) == 20
    for sequence in 1, 0, 2**32 - 1:
        assert total(claimed, 99, sequence) is None
    assert total(claimed, 1, sequence=0, port=1) == 21


def test_a_later_service_voids_all_earlier_reports(claimed):
    assert total(claimed, 10, 1, port=0) == 10
    answer = ask(claimed, adding(5, 1, port=1, service=2))
    assert (answer.results, answer.present) == ([(5, 0)], 0b10)
    assert total(claimed, 99, 2, port=0, service=1) is None
    assert total(claimed, 1, 3, port=0, service=2) == 6


def test_a_second_run_is_refused_while_the_first_lives(claimed):
    for _ in range(3):
        claimed.tick(LEASE_TICKS - 1)
        answer = ask(claimed, request(CLAIM, OTHER_RUN, 1))
        assert (answer.refused, answer.runs, answer.ticks_left) == (True, 1, 1)
        assert ask(claimed, request(RELEASE, OTHER_RUN)).refused
        assert ask(claimed, adding(99, 1, port=1, run=OTHER_RUN)).refused
        assert ask(claimed, request(RENEW, RUN)).ticks_left == LEASE_TICKS
    assert total(claimed, 7, 1) == 7


def test_a_silent_run_keeps_the_board_only_until_another_wants_it(claimed):
    claimed.tick(LEASE_TICKS + 5)
    assert total(claimed, 7, 1) == 7
    claimed.tick(LEASE_TICKS)
    assert not ask(claimed, request(CLAIM, OTHER_RUN, 1)).refused
    answer = ask(claimed, adding(8, 2))
    assert (answer.refused, answer.runs, answer.results) == (True, 2, [])


def test_nothing_from_an_earlier_run_counts_in_a_later_one(claimed):
    assert total(claimed, 7, 100, port=1, service=9) == 7
    assert not ask(claimed, request(CLAIM, RUN)).refused
    assert total(claimed, 1, 100, service=9) == 8
    assert not ask(claimed, request(RELEASE, RUN)).refused

    assert ask(claimed, request(CLAIM, RUN)).refused
    assert not ask(claimed, request(CLAIM, OTHER_RUN, 1)).refused
    assert ask(claimed, adding(99, 101, port=1, service=9)).refused
    assert ask(claimed, request(RELEASE, RUN)).refused
    assert total(claimed, 2, 1, run=OTHER_RUN) == 2


def test_another_version_is_told_the_boards_and_changes_nothing(line):
    answer = ask(line, request(CLAIM, RUN, version=2))
    assert (answer.version, answer.refused, answer.runs) == (1, True, 0)
    assert (answer.ports, answer.components) == (HOSTS, 8)


def test_a_datagram_may_lack_its_checksum_or_have_a_trailer(claimed):
    unsummed = packet(adding(1, 0))
    unsummed[UDP].chksum = 0
    frames = [frame(unsummed)]
    frames += [sealed(bytes(packet(adding(n, n))) + b"\xff" * n) for n in range(1, 10)]
    assert [reply(each.payload()).sequence for each in claimed.send(frames)] == list(range(10))


# ---- Frames that must change nothing. Each is, or is made from, a report that would show. ----

POISON = request(REPORT, RUN, 1, 1, 1, [SUM, MIN], [(1000, 0), (0, 0)])


def altered(layer, **fields):
    changed = packet(POISON)
    for name, value in fields.items():
        setattr(changed[layer], name, value)
    return frame(changed)


def flipped(contents, bit):
    return (int.from_bytes(contents, "little") ^ 1 << bit).to_bytes(len(contents), "little")


def cut_short():
    """A frame of one byte is in the flood below: LiteEth's MAC drops the next frame with it."""
    whole, bare = frame(packet(POISON)), packet(POISON)
    bare[UDP].chksum = 0
    yield from (whole[:length] for length in range(2, len(whole)))
    yield from (sealed(bytes(bare)[:length]) for length in range(len(bare)))


def damaged_on_the_line():
    whole = altered(UDP, chksum=0)
    return (flipped(whole, bit) for bit in range(0, 8 * len(whole), 3))


def damaged_before_the_line():
    whole = bytes(packet(POISON))
    return (sealed(flipped(whole, bit)) for bit in range(8 * 12, 8 * len(whole), 3))


def meant_for_others():
    for address in "02:70:c0:a8:01:33", "ff:ff:ff:ff:ff:ff", "01:00:5e:00:00:01":
        yield altered(Ether, dst=address)
    yield from (altered(Ether, type=kind) for kind in (0x0806, 0x8100, 0x86DD))
    yield from (altered(IP, dst=address) for address in ("192.168.1.51", "192.168.1.255"))
    yield from (altered(IP, proto=protocol) for protocol in (1, 6))
    yield from (altered(IP, flags="MF"), altered(IP, frag=1), altered(IP, len=60))
    yield from (altered(UDP, dport=7777), altered(UDP, dport=0x601E))
    yield from (altered(UDP, len=length, chksum=0) for length in (0, 7, 8, 52, 67, 69, 72, 65535))


def malformed():
    datagrams = [POISON[:length] for length in range(len(POISON))]
    datagrams += [POISON + bytes(extra) for extra in (1, 2, 3, 4, 16, 256, 1024, 1412)]
    datagrams += [b"PRN" + POISON[3:], request(REPORT, RUN, 1, 1, 1)]
    datagrams += [request(REPORT, RUN, 1, 1, 1, [SUM] * 9, [(1000, 0)] * 9)]
    datagrams += [adding(1000, 1, port) for port in (HOSTS, HOSTS + 1, 255)]
    for kind in 0, RELEASE, 5, REPORT | IS_REPLY:
        datagrams.append(request(kind, RUN, 1, 1, 1, [SUM], [(1000, 0)]))
    datagrams.append(request(CLAIM | IS_REPLY, RUN, version=2))
    return (frame(packet(datagram)) for datagram in datagrams)


def noise():
    chance, headers = random.Random(1), bytes(packet(POISON))
    for _ in range(150):
        yield sealed(headers[: chance.randrange(50)] + chance.randbytes(chance.randrange(130)))


@pytest.mark.parametrize(
    "kind",
    [cut_short, damaged_on_the_line, damaged_before_the_line, meant_for_others, malformed, noise],
)
def test_a_bad_frame_changes_nothing_and_does_not_harm_the_next(claimed, kind):
    frames = []
    for sequence, bad in enumerate(kind()):
        frames += [bad, frame(packet(adding(sequence, sequence)))]
    answers = [reply(arrival.payload()) for arrival in claimed.send(frames, gap=40)]
    assert [(each.results, each.present) for each in answers] == [
        ([(sequence, 0)], 1) for sequence in range(len(frames) // 2)
    ]
    assert ask(claimed, POISON).present == 0b11


def test_the_board_recovers_from_a_flood_that_it_cannot_keep_up_with(claimed):
    whole = frame(packet(POISON))
    claimed.send([whole[: 1 + length % 30] for length in range(300)], gap=2)
    claimed.send([arp_request(BOARD_IP), frame(packet(request(RENEW, RUN)))] * 100, gap=2)
    answer = ask(claimed, adding(7, 1))
    assert (answer.results, answer.present) == ([(7, 0)], 1)
