"""Runs the bench of each module in both simulators, and in Icarus over a range of parameters."""

import pytest

from harness import BUILD, ROOT, call
from rtl.benches import BENCHES, ICARUS, MODULES, RTL, VARIANTS, bench_of


def icarus(source, parameters, program, status=0):
    overrides = [f"-P{source.stem}.{parameter}" for parameter in parameters]
    return call(*ICARUS, *overrides, "-o", program, source, status=status)


def assert_passes(*command):
    output = call(*command).stdout
    assert "PASS" in output.splitlines(), output


@pytest.mark.parametrize("variant", [*MODULES, *VARIANTS])
def test_a_module_passes_its_bench_in_icarus(variant, tmp_path):
    module, *parameters = variant.split()
    icarus(bench_of(module), parameters, tmp_path / "bench")
    assert_passes("vvp", "-n", tmp_path / "bench")


@pytest.mark.parametrize("module", MODULES)
def test_a_module_passes_its_bench_in_verilator_from_a_random_state(module):
    bench = BUILD / "tb" / "rtl" / bench_of(module).relative_to(BENCHES).with_suffix("")
    assert_passes(bench, "+seed=2", "+verilator+rand+reset+2", "+verilator+seed+2")


OUT_OF_RANGE = {
    "prn_core": "PORTS=1 DATA_W=65 COMPONENTS=9 NETWORK=3 TREES=5 FIFO_DEPTH=48 RADIX=3 "
    "RADIX=4,ALU_STAGES=2 RADIX=4,NETWORK=2 LANES=3 LANES=4,COMPONENTS=3 OPERATIONS=0 "
    "OPERATIONS=256 TIMER=2 LUT_RAM=4 GVT_UNIT=2 GVT_UNIT=1,COMPONENTS=2 GVT_UNIT=1,TAG_W=16 "
    "GVT_UNIT=1,DATA_W=15 GVT_UNIT=1,COUNT_W=1 GVT_UNIT=1,COUNT_W=33 GVT_UNIT=1,OPERATIONS=2",
    "prn_axi_lite": "TIMEOUT=0 TIMEOUT=-1 TIMEOUT=2147483648",
    "prn_axi_port": "TIMEOUT=15",
    "prn_serial_top": "PORTS=255 DIVISOR=3 GROUP=0",
}


@pytest.mark.parametrize(
    ("module", "parameter"),
    [(module, each) for module, parameters in OUT_OF_RANGE.items() for each in parameters.split()],
)
def test_a_parameter_out_of_range_stops_the_build(module, parameter, tmp_path):
    done = icarus(MODULES[module], parameter.split(","), tmp_path / "design", status=None)
    assert done.returncode != 0
    assert f"{module}_has_a_parameter_out_of_range" in done.stderr


def test_the_manual_shows_the_register_map_that_the_core_has():
    page = call("awk", "-v", "form=page", "-f", RTL / "registers.awk", RTL / "prn_registers.vh")
    assert (ROOT / "docs" / "registers.md").read_text() == page.stdout, "run `make registers`"
