"""The proofs' machinery refuses what it should. `make formal` runs the proofs themselves."""

import os
import sys
from pathlib import Path

import pytest

from faults import promised, read_faults
from prove import NARROW, PROOFS, attempt
from solver import CONTRACTS, SOURCES, Proof


@pytest.fixture(autouse=True)
def z3_from_the_virtual_environment(monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


def edited(module, sound, broken):
    text = SOURCES[module].read_text()
    assert sound in text
    return {module: text.replace(sound, broken)}


def test_every_contract_is_proved():
    contracts = {contract.stem for contract in CONTRACTS.glob("prn_*.svh")}
    assert contracts <= {proof.module for proof in PROOFS}


def test_every_promise_has_a_fault_that_still_applies():
    assert {fault.name for fault in read_faults() if fault.applies()} == promised()


def test_a_fault_beyond_the_base_case_fails_the_induction(tmp_path):
    late = edited("prn_fifo", "if (pop) popped", "if (pop && popped != 5) popped")
    answer = attempt(Proof("prn_fifo", "WIDTH=2 DEPTH=4", 1), tmp_path, late)
    assert not answer.passed
    assert answer.matches("Temporal induction failed")


def test_a_promise_that_holds_vacuously_fails(tmp_path):
    idle = edited("prn_master", "size >= 4'd2 && size <= LARGEST", "1'b0")
    answer = attempt(Proof("prn_master", "COMPONENTS=8", 1), tmp_path, idle)
    assert not answer.passed
    assert answer.matches("Unreached.*a_pending_program_stands_still")


def test_what_an_inner_module_requires_is_checked_and_not_assumed(tmp_path):
    rude = edited("prn_port", "i_valid && joined && !owner", "i_valid && joined")
    answer = attempt(Proof("prn_port", f"COMPONENTS=2 {NARROW}", 4), tmp_path, rude)
    assert not answer.passed
    assert answer.matches("Assert failed.*required_the_ap_respects_the_owner_bit")


def test_a_ticket_that_is_a_bit_too_short_fails_the_proof_of_reduced(tmp_path):
    short = edited("prn_port", "i_finished == ticket", "i_finished[3:0] == ticket[3:0]")
    assert not attempt(Proof("reduced", "LANES=2 DEPTH=17", 2), tmp_path, short).passed


def test_an_invariant_is_not_inferred_for_a_crossing_without_its_synchroniser(tmp_path):
    bypassed = edited("prn_cdc", "request && acknowledged", "request && acknowledge")
    proof = Proof("prn_cdc", "ACCESS_W=1 ANSWER_W=1", 0, two_clocks=True)
    answer = attempt(proof, tmp_path, bypassed)
    assert not answer.passed
    assert answer.matches("Assert failed.*an_answer_has_settled")
