"""prove.py FOLDER JOBS [WORD...]: proves each contract by induction, and reaches its covers.

With words, only the proofs whose names contain one. Logs and traces are left in FOLDER.
"""

import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from solver import Answer, Proof, cover, elaborate, induce, infer, report, search

COVER_STEPS = 32

MODERN = "DATA_W=64 TAG_W=64"
PROTOTYPE = "DATA_W=32 TAG_W=32"
NARROW = "DATA_W=2 TAG_W=2"
STAGED = "ALU_STAGES=2 EXTRA_STAGES=3"
FAST = "RADIX=4 LANES=2 OPERATIONS=3 TIMER=0 LUT_RAM=3"
DEEPEST = 30  # from sequencer to banks, with 1,024 ports, prefixes and every added stage
CONTROL = "prn_sequencer prn_master"

# The slowest come first, so that the jobs end together.
PROOFS = [
    Proof("prn_unit", MODERN, 1),
    Proof("prn_fifo", "DEPTH=256", 1, one_by_one=True),
    Proof("prn_core", f"PORTS=4 COMPONENTS=8 {MODERN}", 12, CONTROL),
    Proof("prn_core", f"PORTS=4 COMPONENTS=8 EARLY_ADDRESS=1 {PROTOTYPE}", 12, CONTROL),
    Proof("prn_core", f"PORTS=2 COMPONENTS=2 {STAGED} {NARROW}", 9, CONTROL),
    Proof("prn_core", f"PORTS=3 COMPONENTS=2 NETWORK=1 TREES=2 {NARROW}", 8, CONTROL),
    Proof("prn_core", f"PORTS=3 COMPONENTS=2 NETWORK=2 {NARROW}", 7, CONTROL),
    Proof("prn_core", f"PORTS=3 COMPONENTS=3 {FAST} {NARROW}", 6, CONTROL),
    Proof("prn_tree", f"PORTS=32 {MODERN}", 5, ideal_alus=True),
    Proof("prn_tree", f"PORTS=32 ALU_STAGES=2 {PROTOTYPE}", 10, ideal_alus=True),
    Proof("prn_tree", f"PORTS=5 ALU_STAGES=2 {NARROW}", 6),
    Proof("prn_tree", f"PORTS=5 RADIX=4 {NARROW}", 2),
    Proof("prn_scan", f"PORTS=8 {MODERN}", 3, ideal_alus=True),
    Proof("prn_target_network", f"PORTS=4 TREES=1 TURN_W=2 {NARROW}", 3, "prn_mask_store"),
    Proof("prn_target_network", f"PORTS=4 TREES=4 TURN_W=1 {NARROW}", 3, "prn_mask_store"),
    Proof("prn_prefix_network", f"PORTS=5 {NARROW}", 5),
    Proof("prn_network", f"PORTS=4 {NARROW}", 3),
    Proof("prn_network", f"PORTS=3 {STAGED} {NARROW}", 8),
    Proof(
        "prn_network",
        f"PORTS=3 NETWORK=1 RESULTS=2 TURNS=2 EXTRA_STAGES=1 {NARROW}",
        4,
        "prn_target_network prn_mask_store",
    ),
    Proof(
        "prn_network",
        f"PORTS=3 NETWORK=2 RESULTS=3 EXTRA_STAGES=1 {NARROW}",
        5,
        "prn_prefix_network",
    ),
    Proof("prn_lanes", f"PORTS=3 LANES=2 RADIX=4 OPERATIONS=3 {NARROW}", 2),
    Proof("prn_input_banks", f"COMPONENTS=3 LANES=2 {NARROW}", 1, "prn_triple_buffer"),
    Proof("prn_output_banks", f"COMPONENTS=5 LANES=2 {NARROW}", 1),
    Proof("prn_input_banks", f"COMPONENTS=8 {MODERN}", 1, "prn_triple_buffer"),
    Proof("prn_input_banks", f"COMPONENTS=8 {PROTOTYPE}", 1, "prn_triple_buffer"),
    *(Proof("prn_output_banks", width, 1) for width in (MODERN, PROTOTYPE)),
    *(Proof("laws", f"OP={op} {MODERN}", 1) for op in range(8)),
    *(Proof("prn_alu", f"{width} STAGES={n}", n) for width in (MODERN, PROTOTYPE) for n in (1, 2)),
    *(Proof("prn_alu", f"{PROTOTYPE} OPERATIONS={some}", 1) for some in (2, 3, 148)),
    Proof("prn_alu4", "DATA_W=4 TAG_W=4", 1),
    Proof("ideal_alu", f"{MODERN} STAGES=1", 1),
    Proof("ideal_alu", f"{PROTOTYPE} STAGES=2", 2),
    *(Proof("prn_port", f"EARLY_ADDRESS={early} {MODERN}", 2) for early in (0, 1)),
    Proof("prn_host_link", "FIFO_DEPTH=4 HOST_WORDS=64", 1, "prn_triple_buffer prn_fifo"),
    Proof("prn_unit", "DATA_W=4 TAG_W=17 COUNT_W=3 LANES=2", 1),
    Proof("prn_epoch", "COUNT_W=16", 1),
    Proof("prn_fifo", "DEPTH=4", 1),
    Proof("prn_triple_buffer", "WIDTH=32 WORDS=8", 1),
    Proof("prn_mask_store", "WIDTH=32", 1),
    Proof("prn_sequencer", "COMPONENTS=8 TURNS=1", 1),
    Proof("prn_sequencer", "COMPONENTS=8 TURNS=3 TURN_W=2", 1),
    Proof("prn_sequencer", "COMPONENTS=7 TURNS=2 LANES=2", 1),
    Proof("prn_sequencer", "COMPONENTS=8 TURNS=1 LANES=4", 1),
    Proof("prn_cdc", "ACCESS_W=2 ANSWER_W=2", 0, two_clocks=True),
    Proof("prn_axi_lite", "TIMEOUT=5", 0),
    Proof("prn_access", "PATIENCE=5", 0),
    Proof("reduced", f"LANES=2 DEPTH={DEEPEST}", 2),
    Proof("reduced", "LANES=1 DEPTH=2", 2),
    Proof("prn_changes", "VALUE_W=4 TURNS=1", 0),
    Proof("prn_changes", "VALUE_W=2 TURNS=2 STAGES=1", 0),
    Proof("prn_timer", "", 1),
    Proof("prn_master", "COMPONENTS=8", 1),
    Proof("prn_master", "COMPONENTS=4 OPTIONS=252", 1),
]


def attempt(proof: Proof, folder: Path, replaced: Mapping[str, str] = {}) -> Answer:
    """The first answer that is a failure, or else that about the covers."""
    answer = elaborate(proof, folder, replaced=replaced)
    if answer.passed:
        answer = search(folder, proof.steps + 1) if proof.steps else infer(folder)
    if answer.passed and proof.steps:
        answer = induce(folder, proof.steps, proof.one_by_one)
    if answer.passed:
        answer = cover(folder, COVER_STEPS)
    return answer


def prove(proof: Proof, folder: Path) -> bool:
    answer = attempt(proof, folder)
    if answer.passed:
        report("PROVED", proof.name)
    else:
        reasons = answer.matches(r"(?:ERROR|Assert failed|Unreached|timeout:).*")
        report("FAILED", "\n    ".join([f"{proof.name}: see {answer.log}", *reasons]))
    return answer.passed


def main(folder: str, jobs: str, *words: str) -> int:
    chosen = [proof for proof in PROOFS if not words or any(word in proof.name for word in words)]
    with ThreadPoolExecutor(int(jobs)) as pool:
        proved = sum(pool.map(lambda proof: prove(proof, Path(folder) / proof.name), chosen))
    print(f"{proved} of {len(chosen)} proofs hold")
    return 0 if 0 < proved == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
