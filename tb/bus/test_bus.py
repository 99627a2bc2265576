"""A core on a bus. Runs use the Verilated prn_axi_top, through prn_use_bus(). A plain file stands
for a mapped device, which shows where the driver reads and writes, and what it refuses."""

import ctypes
import fcntl
import re
import selectors
import socket
import struct
import threading

import pytest

from harness import BUILD, CLEAN, PRN, call, flags, mpirun

SCENARIOS = BUILD / "driver" / "scenarios"
REGISTERS = {
    name: int(value, 0)
    for name, value in re.findall(
        r"#define PRN_(\w+) +(0x[0-9a-f]+|\d+)", (BUILD / "gen" / "prn_registers.h").read_text()
    )
}


def library(core):
    return BUILD / "tb" / "bus" / f"{core}.so"


def launch(names, core="units", program=SCENARIOS, status=0, env=None, **options):
    env = {**CLEAN, "AXI_LIBRARY": library(core), **(env or {})}
    return call(program, names, *flags(**options), env=env, status=status)


def play(names, **options):
    assert launch(names, **options).stdout.splitlines() == [f"{n}: ok" for n in names.split(",")]


@pytest.mark.parametrize("core", ["units", "ports"])
def test_a_core_keeps_the_drivers_promises(core):
    play("operations,rounds,sizes,restart,early-return,+own-tokens,+only-clocks", core=core)


def test_fewer_nodes_than_ports_and_senders_short_of_credit():
    play("own-tokens,only-receiving", nodes=2, list_capacity=1)


@pytest.mark.parametrize("reduce", ["target", "prefix"])
def test_a_target_specific_core_gets_its_masks(reduce):
    play("masks,own-tokens", reduce=reduce, seed=3)


@pytest.mark.parametrize(("core", "ack"), [("units", "host"), ("ports", "tpa")])
def test_the_nodes_can_acknowledge_instead(core, ack):
    play("early-return,own-tokens", core=core, ack=ack, nodes=2)


def test_the_sanitizer_of_threads_is_silent():
    play("early-return,+own-tokens", program=BUILD / "tsan" / "driver" / "scenarios")


@pytest.mark.parametrize("core", ["units", "ports"])
def test_a_core_that_is_reset_fails_the_run(core):
    done = launch("tokens", core, status=1, env={"AXI_RESET_AT": "5000"})
    assert "the core on the program's bus was reset" in done.stderr


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"nodes": 4}, "--nodes 4 is too many: the core on the program's bus has 3 ports"),
        ({"reduce": "target"}, "--reduce target needs a target-specific network"),
        ({"profile": "modern"}, "has the prototype profile, not modern"),
        ({"fabric": "model"}, "prn_use_bus() needs --fabric threads or mpi"),
        ({"bus": "file"}, "only one of --board, --bus and prn_use_bus()"),
    ],
)
def test_what_a_core_cannot_do_is_refused(options, cause):
    assert cause in launch("rounds", "ports", status=2, **options).stderr


def serve(listener, stop):
    core = ctypes.CDLL(str(library("units")))
    core.axi_access.restype = ctypes.c_int64
    core.axi_reset()
    with selectors.DefaultSelector() as selector:
        selector.register(listener, selectors.EVENT_READ)
        while not stop.is_set():
            for key, _ in selector.select(0.1):
                if key.fileobj is listener:
                    selector.register(listener.accept()[0], selectors.EVENT_READ)
                elif request := key.fileobj.recv(16):
                    answer = core.axi_access(*struct.unpack("4I", request))
                    key.fileobj.send(struct.pack("q", answer))
                else:
                    selector.unregister(key.fileobj).fileobj.close()


def test_ranks_share_a_core_with_a_port_each(tmp_path_factory):
    path, stop = tmp_path_factory.mktemp("axi") / "core", threading.Event()
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as listener:
        listener.bind(str(path))
        listener.listen()
        server = threading.Thread(target=serve, args=(listener, stop))
        server.start()
        try:
            words = [SCENARIOS, "sizes,early-return", "--fabric=mpi"]
            done = call(*mpirun(3), *words, env={**CLEAN, "AXI_SOCKET": path})
        finally:
            stop.set()
            server.join()
    assert done.stdout == "sizes: ok\nearly-return: ok\n"


# ---- A mapped device ----


def device(path, offset=0, stride=4096, **changes):
    """The registers of a core with two units, which never gives an output."""
    image = bytearray(offset + stride + 4096)
    for port in range(2):
        host = {
            "AP_VERSION": REGISTERS["CORE_VERSION"],
            "AP_WIDTHS": 0x84040,
            "AP_PORT": port,
            "UNIT_COUNT": 16,
            "AP_LOCK": 0xFFFFFFFF,
            "MASTER_SHAPE": 2,
        }
        for name, word in {**host, **changes}.items():
            block = 0x800 if name.startswith("MASTER") else 0x400
            struct.pack_into(
                "<I", image, offset + port * stride + block + 4 * REGISTERS[name], word
            )
    path.write_bytes(image)
    return path


def fail(*options, status):
    return call(PRN, "run", "phold", "--lps=4", *options, status=status, timeout=60).stderr


def test_each_node_reaches_its_window_of_a_mapped_device(tmp_path):
    path = device(tmp_path / "axi@43c00000", offset=0x1800, stride=0x10000, AP_PROGRAM=0x0700)
    said = fail("--bus", f"{path}@0x1800", "--bus-stride=64K", status=1)
    assert f"the core on {path}@0x1800 no longer answers" in said

    def word(address, register):
        return struct.unpack_from(
            "<I", path.read_bytes(), 0x1800 + address + 4 * REGISTERS[register]
        )[0]

    assert word(0x800, "MASTER_OPS") & 0xFFF == 0x011  # two minima and a sum
    assert 7 in (word(0x400, "AP_JOIN"), word(0x10400, "AP_JOIN"))


@pytest.mark.parametrize(
    ("changes", "options", "status", "cause"),
    [
        ({"AP_VERSION": 0}, [], 1, "the version register of port 0 reads 0x00000000"),
        ({"AP_VERSION": 0x50520900}, [], 1, "has version 9.0"),
        ({"AP_WIDTHS": 0x81120}, [], 1, "tags of 17 bits"),
        ({"AP_WIDTHS": 0x82010}, [], 1, "16 bits of data"),
        ({"AP_WIDTHS": 0x24040}, [], 2, "components is too long"),
        ({"AP_LOCK": 0}, [], 1, "gives no output"),
        ({"MASTER_SHAPE": 3}, [], 2, "port 2 would end at byte 12288"),
        ({}, ["--bus-stride=0"], 2, "has port 0 where node 1 looks"),
        ({}, ["--bus-stride=100"], 2, "--bus-stride must be"),
        ({}, ["--fabric=model"], 2, "--bus needs --fabric threads or mpi"),
    ],
)
def test_a_wrong_device_is_named(changes, options, status, cause, tmp_path):
    assert cause in fail("--bus", device(tmp_path / "core", **changes), *options, status=status)


def test_a_device_that_is_absent_or_in_use_is_refused(tmp_path):
    assert "No such file" in fail("--bus", tmp_path / "absent", status=1)
    assert "a multiple of 4" in fail("--bus", tmp_path / "absent@2", status=2)
    assert "--bus-stride needs --bus" in fail("--bus-stride=8K", status=2)
    with device(tmp_path / "core").open() as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert "in use by another run" in fail("--bus", held.name, status=1)
