"""faults.py FOLDER JOBS [WORD...]: breaks the RTL under each promise, which must then fail.

The promise stands alone, without the invariants, and must fail on a trace that starts at reset.
"""

import re
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from solver import CONTRACTS, SOURCES, Proof, elaborate, report, search

STEPS = 16


@dataclass(frozen=True)
class Fault:
    proof: Proof
    promise: str
    module: str
    sound: str
    broken: str

    @property
    def name(self) -> str:
        return f"{self.proof.module}.{self.promise}"

    def applies(self) -> bool:
        return SOURCES[self.module].read_text().count(self.sound) == 1

    def replaced(self) -> dict[str, str]:
        text = SOURCES[self.module].read_text()
        return {self.module: text.replace(self.sound, self.broken)}


def read_faults() -> list[Fault]:
    table = tomllib.loads(Path(__file__).with_suffix(".toml").read_text())
    faults = []
    for contract, promises in table.items():
        proof = Proof(
            contract,
            promises.pop("parameters"),
            promises.pop("steps", STEPS),
            promises.pop("inner", ""),
            two_clocks=promises.pop("two_clocks", False),
        )
        faults += [Fault(proof, promise, *edit) for promise, edit in promises.items()]
    return faults


def promised() -> set[str]:
    return {
        f"{contract.stem}.{promise}"
        for contract in CONTRACTS.glob("prn_*.svh")
        for promise in re.findall(r"`PROMISE\((\w+)", contract.read_text())
    }


def is_found(fault: Fault, folder: Path) -> bool:
    if not fault.applies():
        report("STALE", f"{fault.name}: {fault.module} must have `{fault.sound}` once")
        return False

    answer = elaborate(fault.proof, folder / "broken", fault.promise, fault.replaced())
    if answer.passed:
        answer = search(folder / "broken", fault.proof.steps)
    if not answer.matches(f"Assert failed.*{fault.promise}"):
        report("MISSED", f"{fault.name}: see {answer.log}")
        return False

    # These parameters are not those of the proofs, so make sure that the edit is to blame.
    cycle = int(answer.matches(r"in step (\d+)")[-1])
    answer = elaborate(fault.proof, folder / "sound", fault.promise)
    if answer.passed:
        answer = search(folder / "sound", cycle + 1)
    if answer.passed:
        report("FOUND", f"{fault.name} fails in cycle {cycle}")
    else:
        report("FAILED", f"{fault.name} fails without the fault too: see {answer.log}")
    return answer.passed


def main(folder: str, jobs: str, *words: str) -> int:
    faults = read_faults()
    untried = promised() - {fault.name for fault in faults}
    for name in sorted(untried):
        report("UNTRIED", f"{name} has no fault in faults.toml")

    chosen = [fault for fault in faults if not words or any(word in fault.name for word in words)]
    with ThreadPoolExecutor(int(jobs)) as pool:
        found = sum(pool.map(lambda fault: is_found(fault, Path(folder) / fault.name), chosen))
    print(f"{found} of {len(chosen)} promises fail when the RTL is broken")
    return 0 if 0 < found == len(chosen) and not untried else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
