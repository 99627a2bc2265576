"""Ranks that disagree, and launchers other than the one that the mpi fabric was built for."""

import json

import pytest

from harness import BUILD, CLEAN, PRN, call, mpirun

SCENARIOS = BUILD / "driver" / "scenarios"
PHOLD = [PRN, "run", "phold", "--lps=16", "--end=2"]

# What each launcher tells the second of two processes.
HYDRA = {"PMI_RANK": "1", "PMI_SIZE": "2", "MPI_LOCALNRANKS": "2"}
SRUN = {"SLURM_PROCID": "1", "SLURM_NTASKS": "2", "SLURM_STEP_NUM_TASKS": "2"}
BATCH_SCRIPT = {"SLURM_PROCID": "0", "SLURM_NTASKS": "2"}


def two_ranks(common, first, second, status):
    return call(
        *mpirun(1), *common, *first, ":", "-n", 1, *common, *second, status=status, timeout=60
    )


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ("--seed=1", "--seed=2", "ranks 0 and 1 differ in --seed: 1 and 2"),
        ("--ack=auto", "--ack=count", "ranks 0 and 1 differ in --ack: host and count"),
        ("--seed=1", "--profile=prototype", "differ in --profile: modern and prototype"),
        ("--list-capacity=9", "--seed=1", "differ in --list-capacity: 9 and none"),
        ("--nodes=2", "--nodes=3", "--nodes is 3, but the job has 2 ranks"),
        ("--seed=1", "--reduce=sideways", "sideways"),
        ("--seed=1", "--protocol=guesswork", "guesswork"),
    ],
)
def test_ranks_that_disagree_are_refused_once_with_what_differs(first, second, cause):
    done = two_ranks([*PHOLD, "--fabric=mpi"], [first], [second], status=2)
    assert done.stderr.count("prn: ") == 1 and cause in done.stderr
    assert done.stdout == ""


def test_a_default_agrees_with_the_same_value_given():
    two_ranks([*PHOLD, "--fabric=mpi"], [], ["--nodes=2", "--ack=host", "--seed=01"], status=0)


def test_ranks_with_other_links_are_refused():
    done = call(*mpirun(2), SCENARIOS, "connect-unlike", "--fabric=mpi", status=2, timeout=60)
    assert "ranks 0 and 1 differ in the checksum of their links and masks" in done.stderr


def test_mpirun_without_the_mpi_fabric_gets_a_warning():
    done = call(*mpirun(2), *PHOLD, "--json", timeout=60)
    assert done.stderr.count("--fabric mpi") == 1
    assert "--fabric mpi" in json.loads(done.stdout)["warnings"][0]


@pytest.mark.parametrize("command", [PHOLD, [PRN, "compare", *PHOLD[2:]]], ids=["run", "compare"])
@pytest.mark.parametrize(("told", "name"), [(HYDRA, "MPICH's mpiexec"), (SRUN, "Slurm's srun")])
def test_a_launcher_that_mpi_does_not_know_is_refused_by_name(told, name, command):
    done = call(*command, "--fabric=mpi", env={**CLEAN, **told}, status=2, timeout=60)
    assert f"{name} started this process as rank 1" in done.stderr


def test_tasks_of_srun_are_independent_runs_that_each_report_with_a_warning():
    done = call(*PHOLD, "--json", env={**CLEAN, **SRUN})
    assert "Slurm's srun" in json.loads(done.stdout)["warnings"][0]


def test_later_ranks_of_mpiexec_are_silent():
    done = call(*PHOLD, env={**CLEAN, **HYDRA})
    assert done.stdout + done.stderr == ""


@pytest.mark.parametrize("fabric", ["threads", "mpi"])
def test_a_batch_script_is_one_process(fabric):
    done = call(*PHOLD, "--json", "--fabric", fabric, env={**CLEAN, **BATCH_SCRIPT}, timeout=60)
    assert json.loads(done.stdout)["warnings"] == []


def test_compare_takes_the_rank_from_mpi_where_the_launcher_does_not_tell_it():
    hidden = ["env", "-u", "OMPI_COMM_WORLD_RANK", "SLURM_STEP_NUM_TASKS=2", "SLURM_PROCID=0"]
    words = ["compare", *PHOLD[2:], "--fabric=mpi", "--protocol=timewarp", "--json"]
    done = call(*mpirun(2), *hidden, PRN, *words, timeout=60)
    assert json.loads(done.stdout)["runs"][0]["nodes"] == 2


def test_a_communicator_is_refused_in_a_program_that_has_not_started_mpi():
    assert "has called MPI_Init()" in call(*PHOLD, "--communicator=0", status=2).stderr
