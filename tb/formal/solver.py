"""Binds contracts into the RTL, and puts questions about the result to Z3 and ABC."""

import re
import subprocess
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

CONTRACTS = Path(__file__).resolve().parent / "contracts"
RTL = Path(__file__).resolve().parents[2] / "rtl"
DEADLINE = 900  # seconds for one tool, far beyond what any needs
SOURCES = {path.stem: path for path in [*RTL.glob("*.v"), *RTL.glob("adapters/*.v")]}

SMTBMC = ["yosys-smtbmc", "-s", "z3", "--unroll", "--noincr", "--logic", "ALL", "--noprogress"]

# Z3's general solver takes minutes on these. Instead: join the unrolled steps into one formula, turn
# each RAM into the few words that are read, and hand the bits to the SAT solver.
TO_SAT = (
    "simplify propagate-values solve-eqs"
    " (using-params simplify :blast_select_store true :expand_select_ite true)"
    " bvarray2uf simplify solve-eqs ackermannize_bv simplify bit-blast aig sat"
)
# The longest clause says that one claim or another fails.
ONE_BY_ONE = (
    "simplify propagate-values (using-params simplify :elim_and true)"
    " (using-params split-clause :split_largest_clause true)"
)
TO_GATES = (
    "memory_map; formalff -clk2ff -ff2anyinit; delete -output; opt_clean; techmap; opt -fast -keepdc;"
    " setundef -undriven -anyseq; aigmap; opt_clean; write_aiger -I -B -zinit claims.aig"
)


@dataclass(frozen=True)
class Proof:
    module: str
    parameters: str
    steps: int  # of the induction, and so of its base case. With 0, ABC finds the invariants.
    inner: str = ""  # the modules inside it whose promises and invariants it leans on
    ideal_alus: bool = False  # see ideal_alu.sv
    one_by_one: bool = False  # far quicker for claims about the arithmetic of pointers
    two_clocks: bool = False  # see two_clocks.sv

    @property
    def name(self) -> str:
        return "-".join([self.module, *self.parameters.split()])


@dataclass(frozen=True)
class Answer:
    passed: bool
    log: Path

    def matches(self, pattern: str) -> list[str]:
        return re.findall(pattern, self.log.read_text())


def report(verdict: str, text: str) -> None:
    print(f"  {verdict:9} {text}\n", end="")  # one write, which no other job can split


def run(command: list[str], log: Path) -> Answer:
    with log.open("w") as output:
        done = subprocess.run(
            ["timeout", "--verbose", str(DEADLINE), *command],
            cwd=log.parent,
            stdout=output,
            stderr=subprocess.STDOUT,
            check=False,
        )
    return Answer(done.returncode == 0, log)


def bind(proof: Proof, folder: Path, replaced: Mapping[str, str]) -> None:
    """Copies the RTL with the contracts included, since Yosys has no `bind`."""
    folder.mkdir(parents=True, exist_ok=True)
    for source in SOURCES.values():
        text = replaced.get(source.stem) or source.read_text()
        if proof.two_clocks:
            text = re.sub(r"@\(posedge (\w+)\)", r"@($global_clock) if (\1)", text)
        if (CONTRACTS / f"{source.stem}.svh").exists():
            text = text.replace("endmodule", f'`include "{source.stem}.svh"\nendmodule')
        if proof.ideal_alus:
            text = re.sub(r"(?<!module )prn_alu #", "ideal_alu #", text)
        (folder / source.name).write_text(text)


def elaborate(
    proof: Proof, folder: Path, only: str = "", replaced: Mapping[str, str] = {}
) -> Answer:
    """Writes claims.smt2, with every assertion or `only` one, and covers.smt2.

    `replaced` gives the text of modules that are to differ from the RTL.
    """
    bind(proof, folder, replaced)
    settings = "".join(f" -set {pair.replace('=', ' ')}" for pair in proof.parameters.split())
    others = "A:top" + "".join(f" *{module}* %u" for module in proof.inner.split()) + " %n"
    shrink = "opt -fast -keepdc -nodffe -nosdff; opt_clean -purge; dffunmap"
    script = f"""
        read_verilog -sv -formal -defer {CONTRACTS}/language.svh
        read_verilog -sv -formal -defer -I{RTL} -I{CONTRACTS} {CONTRACTS}/*.sv *.v
        {f"chparam{settings} {proof.module}" if settings else ""}
        hierarchy -check -top {proof.module}
        proc
        chformal -assume2assert c:*required_* A:top %d
        delete t:goal A:top %d
        delete {others} t:claim %i
        memory_collect; cutpoint {others} t:$mem_v2 %i
        flatten; opt_expr -keepdc; opt_merge; opt_reduce; opt_clean;
        check -assert
        setundef -anyseq
        design -save whole

        chformal -cover -remove
        {f"chformal -assert -remove c:*{only}.check %n" if only else ""}
        {shrink}; write_smt2 claims.smt2
        {"" if proof.steps else TO_GATES}

        design -load whole
        chformal -assert -remove
        {shrink}; write_smt2 covers.smt2
    """
    (folder / "model.ys").write_text(script)
    return run(["yosys", "-q", "model.ys"], folder / "yosys.log")


def ask(question: str, log: Path, tactic: str = TO_SAT) -> Answer:
    return run([*SMTBMC, "-S", f"tactic.default_tactic=(then {tactic})", *question.split()], log)


def search(folder: Path, steps: int) -> Answer:
    """Passes if no trace of so many steps from the start breaks a claim."""
    return ask(f"-t {steps} --dump-vcd trace.vcd claims.smt2", folder / "base.log")


def induce(folder: Path, steps: int, one_by_one: bool) -> Answer:
    """Passes if the claims, having held for so many steps from any state, hold for one more."""
    question = f"-i -t {steps}:{steps} --dump-vcd trace.vcd claims.smt2"
    return ask(
        question, folder / "induction.log", f"{ONE_BY_ONE} {TO_SAT}" if one_by_one else TO_SAT
    )


def infer(folder: Path) -> Answer:
    """Passes if property-directed reachability finds an inductive invariant that implies the claims."""
    command = ["yosys-abc", "-c", "read_aiger claims.aig; fold; strash; scleanup; pdr"]
    answer = run(command, folder / "inference.log")
    if failed_in := answer.matches(r"asserted in frame (\d+)"):
        return Answer(False, search(folder, int(failed_in[0]) + 1).log)
    return Answer(bool(answer.matches("Property proved")), answer.log)


def cover(folder: Path, steps: int) -> Answer:
    """Passes if every cover statement is reached within so many steps."""
    return ask(f"-c -t {steps} covers.smt2", folder / "covers.log")
