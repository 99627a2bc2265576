"""Writes the Verilog of prn_udp_stack: a UDP server's way to an RGMII PHY, from LiteEth's parts.

usage: udp_stack.py FILE

It answers ARP, and hands on the datagrams for one address and port as 32-bit words, first byte
lowest. A frame passes as it arrives, and a verdict follows it. A reply goes to the sender of the
latest datagram.

LiteEth's ready-made core differs in three ways that a server cannot afford. It acts on frames that
are short, damaged or for another station. It does not check UDP's checksum. And it asks by ARP for
the address to reply to, which stops all replies for 0.8 s when that host has died.
"""

import sys
from pathlib import Path
from types import SimpleNamespace

from liteeth import common
from liteeth.core.arp import LiteEthARPRX, LiteEthARPTX
from liteeth.core.ip import LiteEthIPRX, LiteEthIPTX
from liteeth.core.udp import LiteEthUDPRX, LiteEthUDPTX
from liteeth.mac.common import LiteEthMACDepacketizer, LiteEthMACPacketizer
from liteeth.mac.core import LiteEthMACCore
from liteeth.phy.ecp5rgmii import LiteEthPHYRGMIIRX, LiteEthPHYRGMIITX
from litex.build.lattice.common import lattice_ecp5_special_overrides
from litex.gen import LiteXContext, LiteXModule
from litex.gen.fhdl.verilog import convert
from litex.soc.interconnect.packet import Arbiter, Dispatcher
from litex.soc.interconnect.stream import Buffer, Endpoint
from migen import Cat, ClockDomain, ClockDomainsRenamer, If, Mux, Signal

WIDTH = 32
WHOLE_WORD = 0b1000  # as a last_be
SHORTEST_FRAME = (common.eth_min_frame_length - common.eth_fcs_length) // 4  # in words
FIFO_WORDS = 64


def moves(endpoint: Endpoint) -> Signal:
    return endpoint.valid & endpoint.ready


class Rgmii(LiteXModule):
    """LiteEth's PHY without its clocks, which the board supplies."""

    dw = 8

    def __init__(self, pads: SimpleNamespace) -> None:
        self.tx = ClockDomainsRenamer("eth_tx")(LiteEthPHYRGMIITX(pads))
        self.rx = ClockDomainsRenamer("eth_rx")(
            LiteEthPHYRGMIIRX(pads, rx_delay=0, with_inband_status=False)
        )
        self.sink, self.source = self.tx.sink, self.rx.source
        # LiteEth's PHY leaves this at 0, and its MAC then finds every CRC right.
        self.comb += self.source.last_be.eq(self.source.last)


class RuntPadder(LiteXModule):
    """Fills up a frame that is too short, and marks it as damaged.

    LiteEth's parsers do not see a frame end inside a header, and would read on into the next one.
    """

    def __init__(self) -> None:
        self.sink = sink = Endpoint(common.eth_phy_description(WIDTH))
        self.source = source = Endpoint(common.eth_phy_description(WIDTH))
        words, padding = Signal(max=SHORTEST_FRAME), Signal()
        enough = words == SHORTEST_FRAME - 1

        self.comb += [
            If(padding, source.valid.eq(1), source.error.eq(1)).Else(sink.connect(source)),
            source.last.eq(enough & (padding | sink.last)),
            source.last_be.eq(Mux(source.last, Mux(padding, WHOLE_WORD, sink.last_be), 0)),
        ]
        self.sync += If(
            moves(source),
            If(source.last, words.eq(0)).Elif(~enough, words.eq(words + 1)),
            padding.eq(~enough & (padding | sink.last)),
        )


class DatagramCheck(LiteXModule):
    """After a frame, `passed` says whether its datagram was whole words with the right checksum."""

    def __init__(self, ip: LiteEthIPRX, udp: LiteEthUDPRX, address: Signal) -> None:
        self.ended, self.passed = Signal(), Signal()
        header, data = udp.depacketizer.source, udp.source.data
        sender = ip.source.ip_address
        header_sum, total, received = Signal(20), Signal(32), Signal(16)
        begun, whole, has_checksum = Signal(), Signal(), Signal()

        # RFC 768: the pseudo-header, and then the header
        fields = [sender[:16], sender[16:], address[:16], address[16:], common.udp_protocol]
        fields += [header.length, header.src_port, header.dst_port, header.length, header.checksum]
        halves = Cat(data[8:16], data[0:8]) + Cat(data[24:32], data[16:24])
        self.sync += [
            header_sum.eq(sum(fields)),
            If(self.ended, begun.eq(0), whole.eq(0), received.eq(0)),
            If(
                moves(udp.source),
                begun.eq(1),
                total.eq(Mux(begun, total, header_sum) + halves),
                has_checksum.eq(header.checksum != 0),
                received.eq(received + 4),
                whole.eq(
                    (udp.source.last_be == WHOLE_WORD)
                    & (received + 4 == udp.source.length)
                    & (header.length <= ip.source.length)
                ),
            ),
        ]
        folded = Signal(17)
        self.comb += [
            folded.eq(total[:16] + total[16:]),
            self.passed.eq(whole & (~has_checksum | (folded == 0xFFFF) | (folded == 0x1FFFE))),
        ]


class UdpStack(LiteXModule):
    def __init__(self) -> None:
        self.ports: set[Signal] = set()
        self.mac_address = self.port("i_mac_address", 48)
        self.ip_address = self.port("i_ip_address", 32)
        self.udp_port = self.port("i_udp_port", 16)
        self.peer = SimpleNamespace(mac=Signal(48), ip=Signal(32), port=Signal(16))
        # For a clock after each frame, and whether that frame was intact
        self.ended, self.intact = Signal(), Signal()

        self.add_clocks()
        self.add_mac()
        self.add_arp()
        self.add_receiver()
        self.add_transmitter()
        self.route()

    def port(self, name: str, width: int = 1) -> Signal:
        signal = Signal(width, name_override=name)
        self.ports.add(signal)
        return signal

    def add_clocks(self) -> None:
        self.cd_sys, self.cd_eth_rx, self.cd_eth_tx = map(ClockDomain, ("sys", "eth_rx", "eth_tx"))
        line_clock, line_reset = self.port("i_line_clk"), self.port("i_line_reset")
        for domain in self.cd_eth_rx, self.cd_eth_tx:
            self.comb += [domain.clk.eq(line_clock), domain.rst.eq(line_reset)]
        self.comb += self.cd_sys.clk.eq(self.port("i_clk"))
        self.comb += self.cd_sys.rst.eq(self.port("i_reset"))

    def add_mac(self) -> None:
        pads = SimpleNamespace(
            rx_ctl=self.port("i_rgmii_control"),
            rx_data=self.port("i_rgmii_data", 4),
            tx_ctl=self.port("o_rgmii_control"),
            tx_data=self.port("o_rgmii_data", 4),
        )
        self.phy = Rgmii(pads)
        self.mac = LiteEthMACCore(
            self.phy,
            WIDTH,
            tx_cdc_depth=FIFO_WORDS,
            tx_cdc_buffered=True,
            rx_cdc_depth=FIFO_WORDS,
            rx_cdc_buffered=True,
        )
        self.padder = RuntPadder()
        self.padded = Buffer(common.eth_phy_description(WIDTH), pipe_ready=True)
        self.mac_rx, self.mac_tx = LiteEthMACDepacketizer(WIDTH), LiteEthMACPacketizer(WIDTH)
        self.comb += [
            self.mac.source.connect(self.padder.sink),
            self.padder.source.connect(self.padded.sink),
            self.padded.source.connect(self.mac_rx.sink),
            self.mac_tx.source.connect(self.mac.sink),
        ]
        self.sync += [
            If(moves(self.mac_rx.sink), self.intact.eq(self.mac_rx.sink.error == 0)),
            self.ended.eq(moves(self.mac_rx.source) & self.mac_rx.source.last),
        ]

    def add_arp(self) -> None:
        """A request that comes while another is being answered is lost, and ARP repeats it."""
        self.arp_rx = LiteEthARPRX(self.mac_address, self.ip_address, WIDTH)
        self.arp_tx = LiteEthARPTX(self.mac_address, self.ip_address, WIDTH)
        request, reply, asked = self.arp_rx.source, self.arp_tx.sink, Signal()
        self.comb += reply.reply.eq(1)
        self.sync += [
            If(reply.ready, reply.valid.eq(0)),
            If(self.ended, asked.eq(0), If(asked & self.intact, reply.valid.eq(1))),
            If(
                request.valid & request.request & ~reply.valid,
                asked.eq(1),
                reply.ip_address.eq(request.ip_address),
                reply.mac_address.eq(request.mac_address),
            ),
        ]

    def add_receiver(self) -> None:
        self.ip_rx = LiteEthIPRX(self.mac_address, self.ip_address, with_broadcast=False, dw=WIDTH)
        self.udp_rx = LiteEthUDPRX(self.ip_address, WIDTH)
        self.check = DatagramCheck(self.ip_rx, self.udp_rx, self.ip_address)
        datagram, header = self.udp_rx.source, self.ip_rx.depacketizer.header
        valid, ready, ours = self.port("o_rx_valid"), self.port("i_rx_ready"), Signal()
        is_fragment = Cat(header[48:54], header[56:64]) != 0  # "more fragments", and the offset

        self.comb += [
            self.ip_rx.source.connect(self.udp_rx.sink, omit={"valid", "ready"}),
            self.udp_rx.sink.valid.eq(self.ip_rx.source.valid & ours),
            self.ip_rx.source.ready.eq(self.udp_rx.sink.ready | ~ours),
            valid.eq(datagram.valid & (datagram.dst_port == self.udp_port)),
            datagram.ready.eq(ready),
            self.port("o_rx_data", WIDTH).eq(datagram.data),
            self.check.ended.eq(self.ended),
            self.port("o_rx_ended").eq(self.ended),
            self.port("o_rx_intact").eq(self.intact & self.check.passed),
        ]
        self.sync += [
            ours.eq((self.ip_rx.source.protocol == common.udp_protocol) & ~is_fragment),
            If(
                valid & ready,
                self.peer.mac.eq(self.mac_rx.source.sender_mac),
                self.peer.ip.eq(datagram.ip_address),
                self.peer.port.eq(datagram.src_port),
            ),
        ]

    def add_transmitter(self) -> None:
        table = SimpleNamespace(
            request=Endpoint(common.arp_table_request_layout),
            response=Endpoint(common.arp_table_response_layout),
        )
        self.ip_tx = LiteEthIPTX(self.mac_address, self.ip_address, table, WIDTH)
        self.udp_tx = LiteEthUDPTX(self.ip_address, WIDTH)
        datagram = self.udp_tx.sink
        self.comb += [
            table.request.ready.eq(1),
            table.response.valid.eq(1),
            table.response.mac_address.eq(self.peer.mac),
            self.udp_tx.source.connect(self.ip_tx.sink),
            datagram.valid.eq(self.port("i_tx_valid")),
            self.port("o_tx_ready").eq(datagram.ready),
            datagram.data.eq(self.port("i_tx_data", WIDTH)),
            datagram.last.eq(self.port("i_tx_last")),
            datagram.last_be.eq(Mux(datagram.last, WHOLE_WORD, 0)),
            datagram.length.eq(self.port("i_tx_bytes", 8)),
            datagram.ip_address.eq(self.peer.ip),
            datagram.src_port.eq(self.udp_port),
            datagram.dst_port.eq(self.peer.port),
        ]

    def route(self) -> None:
        frame = self.mac_rx.source
        to_us = frame.target_mac == self.mac_address
        to_all = frame.target_mac == common.bcast_mac_address
        is_ip = (frame.ethernet_type == common.ethernet_type_ip) & to_us
        is_arp = (frame.ethernet_type == common.ethernet_type_arp) & (to_us | to_all)
        self.dispatcher = Dispatcher(frame, [self.ip_rx.sink, self.arp_rx.sink], one_hot=True)
        self.comb += self.dispatcher.sel.eq(Cat(is_ip, is_arp))
        self.arbiter = Arbiter([self.ip_tx.source, self.arp_tx.source], self.mac_tx.sink)


def main(path: Path) -> None:
    stack = LiteXContext.top = UdpStack()
    verilog = convert(
        stack,
        stack.ports,
        name="prn_udp_stack",
        special_overrides=lattice_ecp5_special_overrides,
        regular_comb=False,  # A block for each signal, so that Verilator finds no false loops
    )
    path.write_text(verilog.main_source)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
