"""The Ethernet board's build settings, and its bitstream."""

import json
import sys

import pytest

from harness import BUILD, CLEAN, ROOT, call

SETTINGS = ROOT / "fpga" / "ecpix5" / "settings.py"


def test_the_settings_reach_the_top_level_and_the_hardware_address_follows(tmp_path):
    script, design = tmp_path / "settings.ys", tmp_path / "design.json"
    call(sys.executable, SETTINGS, script, "--ADDRESS=10.1.2.3:4000", "--HOSTS=32")
    top = ROOT / "fpga" / "ecpix5" / "prn_ecpix5.v"
    steps = f"read_verilog -defer {top}; script {script}; hierarchy -top prn_ecpix5; proc"
    call("yosys", "-q", "-p", f"{steps}; write_json {design}")

    (module,) = json.loads(design.read_text())["modules"].values()
    cells = module["cells"]
    assert int(cells["server"]["parameters"]["PORTS"], 2) == 32
    wired = [cells["stack"]["connections"][f"i_{name}"] for name in ("mac_address", "udp_port")]
    assert [int("".join(reversed(bits)), 2) for bits in wired] == [0x02700A010203, 4000]


@pytest.mark.parametrize(
    "setting",
    [
        "ADDRESS=10.1.2.3",
        "ADDRESS=10.1.2.256:1",
        "ADDRESS=224.0.0.1:1",
        "ADDRESS=10.1.2.3:65536",
        "MAC=01:00:00:00:00:01",
        "HOSTS=33",
    ],
)
def test_a_wrong_setting_is_refused_by_name(setting, tmp_path):
    done = call(sys.executable, SETTINGS, tmp_path / "script", f"--{setting}", status=2)
    assert f"{setting.split('=')[0]}: '{setting.split('=')[1]}' is not" in done.stderr
    assert not (tmp_path / "script").exists()


@pytest.mark.slow
def test_the_bitstream_meets_all_three_clocks():
    call("make", "fpga-ecpix5", cwd=ROOT, env=CLEAN, timeout=7200)
    clocks = json.loads((BUILD / "fpga" / "ecpix5" / "report.json").read_text())["fmax"].values()
    assert sorted(clock["constraint"] for clock in clocks) == [62.5, 100, 125]
    assert all(clock["achieved"] >= clock["constraint"] for clock in clocks)
