"""The firmware as it is built for a real CPU, and --firmware, which loads such images."""

import re
import shutil

import pytest

from harness import BUILD, CLEAN, PRN, ROOT, call, flags, run

FIRMWARE = ROOT / "sw" / "firmware"
FOR_A_REAL_68020 = BUILD / "firmware" / "m68k"
KIB = 1024
PHOLD = {"lps": 64, "end": 2}


def build(folder, *words, status=0):
    make = ("make", "-f", FIRMWARE / "Makefile", f"REGISTERS={BUILD / 'gen'}")
    return call(*make, *words, cwd=folder, env=CLEAN, status=status)


def memory_map(target):
    lines = re.findall(r"#define AP_(\w+) (0x\w+)", (target / "target.h").read_text())
    return {name: int(value, 16) for name, value in lines}


def run_phold(**machine):
    figures = run("phold", fabric="rtl", **PHOLD, **machine)
    assert figures["digest"] == run("phold", protocol="sequential", **PHOLD)["digest"]
    return figures


def failure(status, **options):
    return call(PRN, "run", "phold", *flags(**PHOLD, **options), status=status).stderr


# ---- Size ----


def rv32_stack(program):
    """An upper bound, since nothing recurses: the frames of all its functions together."""
    code = call("riscv64-unknown-elf-objdump", "-d", program).stdout
    return sum(map(int, re.findall(r"\baddi?\s+sp,sp,-(\d+)", code)))


def rv32_data(folder):
    (folder / "size.c").write_text('#include "firmware/ap.h"\nstruct ap data = {0};\n')
    compiler = (BUILD / "firmware" / "rv32" / "flags").read_text().split()
    defines = [word for word in compiler if re.match("-m|-DAP_(NODES|CAPACITY)", word)]
    assert "-DAP_NODES=32" in defines
    words = ("-ffreestanding", "-DAP_DATA_BITS=32", f"-I{FIRMWARE.parent}", "-c", "size.c")
    call("riscv64-unknown-elf-gcc", *defines, *words, cwd=folder)
    return int(call("riscv64-unknown-elf-nm", "-S", folder / "size.o").stdout.split()[1], 16)


def test_the_rv32_firmware_for_32_nodes_fits_32_kib_with_its_data_and_stack(tmp_path):
    images, memory = BUILD / "firmware" / "rv32", memory_map(FIRMWARE / "rv32")
    assert memory["ROM_SIZE"] + memory["RAM_SIZE"] == 32 * KIB
    assert (images / "rom.bin").stat().st_size <= memory["ROM_SIZE"]

    programs = sorted(images.glob("*_32.bin"))
    assert len(programs) == 7
    assert max(program.stat().st_size for program in programs) <= memory["PROGRAM_SIZE"]
    stack = rv32_stack(images / "rom.elf")
    stack += max(rv32_stack(program.with_suffix(".elf")) for program in programs)
    assert 0 < stack <= memory["STACK_SIZE"]
    assert memory["PROGRAM_SIZE"] + rv32_data(tmp_path) + stack <= memory["RAM_SIZE"]


def test_a_68020_with_32_kib_serves_32_nodes_with_64_bit_times(tmp_path):
    target = shutil.copytree(FIRMWARE / "m68k", tmp_path / "small")
    header = (target / "target.h").read_text()
    for name, size in {"ROM": 1 * KIB, "RAM": 31 * KIB, "PROGRAM": 9 * KIB, "STACK": 512}.items():
        header = re.sub(rf"(#define AP_{name}_SIZE) .*", rf"\1 {size:#x}", header)
    (target / "target.h").write_text(header)
    images = [f"images/{name}.bin" for name in ("rom", "relay_64", "tpa_64")]
    build(tmp_path, "TARGET=small", "NODES=32", "CAPACITY=255", *images)
    run_phold(nodes=32, firmware=tmp_path / "images")


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("NODES=1024", "the tables do not fit"),
        ("NODES=0", "NODES must be"),
        ("CAPACITY=100", "CAPACITY must be"),
        ("BITS=16", "BITS must be"),
        ("REGISTERS=nowhere", "nowhere has no prn_registers.h"),
        ("TARGET=z80", "TARGET must name a folder"),
    ],
)
def test_a_build_that_cannot_work_is_refused(setting, cause, tmp_path):
    assert cause in build(tmp_path, "TARGET=rv32", setting, "images/tpa_32.bin", status=2).stderr


def test_the_makefile_also_works_in_a_source_tree(tmp_path):
    shutil.copytree(FIRMWARE, tmp_path / "sw" / "firmware")
    (tmp_path / "build").mkdir()
    (tmp_path / "build" / "gen").symlink_to(BUILD / "gen")
    make = ("make", "-f", "sw/firmware/Makefile", "TARGET=rv32")
    call(*make, "images/rom.bin", cwd=tmp_path, env=CLEAN)
    assert (tmp_path / "images" / "rom.bin").stat().st_size > 0


# ---- Loading ----


@pytest.mark.parametrize("profile", ["modern", "prototype"])
def test_only_the_simulators_own_images_store_to_its_probe(profile):
    assert run_phold(profile=profile)["ack_ns"]["mean"] > 0
    real = run_phold(profile=profile, firmware=FOR_A_REAL_68020)
    assert real.get("ack_ns", {"max": 0})["max"] == 0


@pytest.mark.parametrize(
    ("contents", "status", "cause"),
    [
        (None, 2, "tpa_64.bin: No such file"),
        (b"", 2, "it is empty"),
        (b"\x7fELF" + bytes(60), 2, "is an ELF file"),
        (bytes(256 * KIB), 2, "larger than"),
        (bytes(17 * KIB), 1, "too large for it"),
        (b"\x4a\xfc", 1, "AP 0"),
        (b"\x60\xfe", 1, "does not answer"),
    ],
    ids=["missing", "empty", "elf", "huge", "large", "illegal", "endless"],
)
def test_a_bad_image_is_reported(contents, status, cause, tmp_path):
    for name in () if contents is None else ("relay", "tpa"):
        (tmp_path / f"{name}_64.bin").write_bytes(contents)
    assert cause in failure(status, fabric="rtl", nodes=1, firmware=tmp_path)


@pytest.mark.parametrize("fabric", ["threads", "model"])
def test_a_fabric_that_runs_no_image_refuses_one(fabric):
    assert "--firmware needs --fabric" in failure(2, fabric=fabric, firmware=FOR_A_REAL_68020)
