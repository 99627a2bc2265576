"""Checks the Ethernet board's build settings, and writes them as a Yosys script if they changed."""

import argparse
import re
from ipaddress import IPv4Address
from pathlib import Path


def address(text: str) -> dict[str, str]:
    try:
        host, port = text.split(":")
        ip = IPv4Address(host)
        if not 0 < int(port) < 65536 or ip.is_multicast or ip.is_unspecified or ip.is_reserved:
            raise ValueError
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"'{text}' is not a station's IPv4 address and a port, such as 192.168.1.50:7776"
        ) from None
    return {"IP_ADDRESS": f"32'h{int(ip):08x}", "UDP_PORT": f"16'd{int(port)}"}


def mac(text: str) -> dict[str, str]:
    if not re.fullmatch("[0-9a-f][02468ace](:[0-9a-f]{2}){5}", text, re.IGNORECASE):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not a station's hardware address, such as 02:00:00:00:00:01"
        )
    return {"MAC_ADDRESS": f"48'h{text.replace(':', '')}"}


def hosts(text: str) -> dict[str, str]:
    if not text.isdecimal() or not 2 <= int(text) <= 32:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number from 2 to 32")
    return {"PORTS": str(int(text))}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("script", type=Path)
    for setting in address, mac, hosts:
        parser.add_argument(f"--{setting.__name__.upper()}", type=setting, default={})
    given = parser.parse_args()

    parameters = given.ADDRESS | given.MAC | given.HOSTS
    changes = "".join(f" -set {name} {value}" for name, value in parameters.items())
    script = f"chparam{changes} $abstract\\prn_ecpix5\n" if changes else ""
    if not given.script.exists() or given.script.read_text() != script:
        given.script.write_text(script)


if __name__ == "__main__":
    main()
