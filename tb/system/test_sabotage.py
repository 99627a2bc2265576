"""The main job depends on its parts: `make demo` fails in a copy of the tree with one line changed."""

import os
import re
import shutil

import pytest

from harness import ROOT, call

pytestmark = pytest.mark.slow


def make_demo(tree, status):
    settings = ["RTL_CORES=global_4_1_64 globalunits_8_1_64", "CFLAGS=-O0", "BUILD=build"]
    environment = {**os.environ, "MAKEFLAGS": ""}
    return call("make", "-C", tree, "demo", *settings, status=status, env=environment, timeout=1200)


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    """A copy in which the demo passes."""
    copy = tmp_path_factory.mktemp("sabotage")
    for folder in ("rtl", "sim", "sw", "tb", "fpga"):
        shutil.copytree(ROOT / folder, copy / folder)
    shutil.copy(ROOT / "Makefile", copy)
    make_demo(copy, status=0)
    return copy


@pytest.mark.parametrize(
    ("file", "line", "sabotaged"),
    [
        pytest.param(
            "rtl/prn_compare.v",
            "right_data < left_data",
            "right_data > left_data",
            id="the_alus_comparison_is_inverted",
        ),
        pytest.param(
            "sw/firmware/sender.c",
            "COMPONENT_TRANSIT, earliest->time, earliest->depth",
            "COMPONENT_TRANSIT, never(ap), 0 * earliest->depth",
            id="the_firmware_drops_the_time_of_unreceived_messages",
        ),
        pytest.param(
            "rtl/prn_epoch.v",
            "i_sum == {COUNT_W{1'b0}}",
            "1'b1",
            id="the_units_test_for_zero_always_passes",
        ),
    ],
)
def test_the_demo_fails_if(tree, file, line, sabotaged):
    source = tree / file
    sound = source.read_text()
    assert sound.count(line) == 1
    source.write_text(sound.replace(line, sabotaged))
    try:
        complaint = make_demo(tree, status=2).stderr
    finally:
        source.write_text(sound)
    assert re.search("GVT checker: .* past the true GVT", complaint), complaint
