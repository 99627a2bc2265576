"""The RTL's modules, their benches, and the parameters that each bench also runs with."""

from pathlib import Path

from harness import ROOT

RTL = ROOT / "rtl"
BENCHES = ROOT / "tb" / "rtl"
MODULES = {path.stem: path for path in sorted(RTL.rglob("*.v"))}
FOLDERS = sorted({path.parent for path in MODULES.values()})
ICARUS = ["iverilog", "-g2005", f"-I{RTL}", f"-I{BENCHES}", *(f"-y{each}" for each in FOLDERS)]

VARIANTS = [
    "prn_access PRESENT=1",
    "prn_alu DATA_W=2 TAG_W=2",
    "prn_alu DATA_W=32 TAG_W=32 STAGES=2",
    "prn_alu OPERATIONS=2",
    "prn_alu OPERATIONS=145 STAGES=2",
    "prn_alu4 DATA_W=2 TAG_W=2",
    "prn_alu4 DATA_W=32 TAG_W=32 OPERATIONS=3",
    "prn_axi_port ASYNC=0 HOST_LINK=0 MASTER=0",
    "prn_axi_split_top ASYNC=0",
    "prn_axi_top ASYNC=0",
    "prn_axi_top ASYNC=0 PORTS=16 NETWORK=1",
    "prn_bus_chain BUSES=33 GROUP=2",
    "prn_bus_chain BUSES=5 GROUP=5",
    "prn_cdc FAR_HALF=3",
    "prn_cdc FAR_HALF=11",
    "prn_changes TURNS=1",
    "prn_core PORTS=16",
    "prn_core PORTS=4 DATA_W=64 TAG_W=64 ALU_STAGES=2 EXTRA_STAGES=3",
    "prn_core PORTS=5 NETWORK=1 TREES=1",
    "prn_core PORTS=5 NETWORK=1 TREES=3 EXTRA_STAGES=1",
    "prn_core PORTS=4 NETWORK=1 TREES=4",
    "prn_core PORTS=5 NETWORK=2 ALU_STAGES=2 EXTRA_STAGES=2",
    "prn_core PORTS=16 ALU_STAGES=2 EXTRA_STAGES=8 COMPONENTS=2",
    "prn_core PORTS=17 RADIX=4 EXTRA_STAGES=2 COMPONENTS=4 OPERATIONS=3 TIMER=0 LUT_RAM=3",
    "prn_core LANES=2 COMPONENTS=7 OPERATIONS=148",
    "prn_core LANES=8 ALU_STAGES=2 EXTRA_STAGES=8",
    "prn_core PORTS=5 NETWORK=1 TREES=2 RADIX=4 LANES=4 COMPONENTS=5",
    "prn_core NETWORK=2 LANES=2 COMPONENTS=2 OPERATIONS=2",
    "prn_decode OPERATIONS=2",
    "prn_decode OPERATIONS=30",
    "prn_decode OPERATIONS=225",
    "prn_delay STAGES=0",
    "prn_earlier LANES=2",
    "prn_fifo DEPTH=2",
    "prn_fifo DEPTH=64",
    "prn_host_link FIFO_DEPTH=2 HOST_WORDS=5",
    "prn_identity DATA_W=64 TAG_W=2",
    "prn_input_banks DATA_W=64 TAG_W=64 COMPONENTS=8",
    "prn_lanes LANES=1 SIZE=2",
    "prn_lanes LANES=4 SIZE=3",
    "prn_lanes LANES=8 SIZE=8",
    "prn_m68k_bus WAIT_STATES=0",
    "prn_network NETWORK=1 EXTRA_STAGES=1",
    "prn_network NETWORK=2 ALU_STAGES=2 EXTRA_STAGES=0",
    "prn_output_banks DATA_W=8 TAG_W=33",
    "prn_prefix_network PORTS=2",
    "prn_prefix_network PORTS=11",
    "prn_scan PORTS=9 ALU_STAGES=2",
    "prn_sequencer TURNS=1 DEPTH=11",
    "prn_sequencer LANES=2",
    "prn_sequencer LANES=4 TURNS=1",
    "prn_target_network PORTS=34 TREES=1",
    "prn_target_network PORTS=4 TREES=4 READ_STAGES=1",
    "prn_top WAIT_STATES=0",
    "prn_tree PORTS=2",
    "prn_tree PORTS=32 ALU_STAGES=2",
    "prn_tree PORTS=2 RADIX=4",
    "prn_tree PORTS=13 RADIX=4",
    "prn_tree PORTS=32 RADIX=4",
    "prn_triple_buffer WORDS=8",
    "prn_uart_rx DIVISOR=4",
    "prn_uart_rx PERCENT=97",
    "prn_uart_rx PERCENT=103",
    "prn_uart_tx DIVISOR=4",
    "prn_unit DATA_W=16 COMPONENTS=3 NETWORK=1 TREES=2 EXTRA_STAGES=0",
    "prn_unit COMPONENTS=3 NETWORK=2 LANES=2",
    "prn_unit DATA_W=32 RADIX=4 LANES=4 EXTRA_STAGES=8",
]


def bench_of(module: str) -> Path:
    return BENCHES / MODULES[module].relative_to(RTL).with_stem(f"{module}_tb")
