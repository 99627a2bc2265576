"""Programs and models with `--board`, on the virtual Ethernet board."""

import json
import re
import select

import pytest

from ethernet.boards import NOISE, VIRTUAL_BOARD, connected, virtual_board
from ethernet.datagrams import RENEW, reply, request
from harness import BUILD, CIRCUITS, PRN, call, flags, mpirun, run

SCENARIOS = "operations,whole-vectors,rounds,restart,tokens,early-return"
PHOLD = {"lps": 32, "end": 10}


@pytest.fixture(scope="module")
def clean():
    with virtual_board() as board:
        yield board.address


@pytest.fixture(scope="module")
def noisy():
    with virtual_board(**NOISE) as board:
        yield board.address


def launch(*program, fabric="threads", nodes=4, **options):
    launcher = mpirun(nodes) if fabric == "mpi" else []
    return call(*launcher, *program, *flags(fabric=fabric, nodes=nodes, **options), timeout=900)


def play(names, build=BUILD, **options):
    done = launch(build / "driver" / "scenarios", names, **options)
    assert done.stdout.splitlines() == [f"{name}: ok" for name in names.split(",")]


@pytest.mark.parametrize("fabric", ["threads", "mpi"])
def test_vectors_rounds_and_gvt_keep_their_promises_on_a_bad_network(noisy, fabric):
    play(SCENARIOS, fabric=fabric, nodes=3, board=noisy)


def test_threads_with_their_own_messages_never_get_one_from_before_gvt(noisy):
    play("+own-tokens,+only-clocks", nodes=3, board=noisy)


def test_three_of_four_ranks_with_their_own_messages_never_get_one_from_before_gvt(noisy):
    done = call(*mpirun(4), BUILD / "driver" / "own_messages", "attach", "--board", noisy)
    assert done.stdout == "3 nodes, count\n"


@pytest.mark.parametrize("reduce", ["target", "prefix", "interval"])
def test_each_host_reduces_over_its_own_masks(clean, reduce):
    play("masks", board=clean, reduce=reduce)


@pytest.mark.parametrize("sanitizer", ["asan", "tsan"])
def test_the_sanitizers_are_silent(noisy, sanitizer):
    play("restart,early-return", BUILD / sanitizer, nodes=2, board=noisy)


@pytest.mark.parametrize("build", ["", "tsan"])
def test_the_last_vector_of_a_host_that_is_away_arrives_all_the_same(build):
    with virtual_board(drop=0.3) as board:
        program = BUILD / build / "tb" / "ethernet" / "absent_hosts"
        assert call(program, "--board", board.address, input="").stdout == "away\n"


@pytest.mark.parametrize(
    "options",
    [
        {"protocol": "timewarp", "nodes": 16},
        {"protocol": "timewarp", "nodes": 1},
        {"protocol": "timewarp", "nodes": 3, "ack": "host"},
        {"protocol": "conservative", "nodes": 2, "ack": "tpa", "end": 2},
        {"protocol": "superstep", "nodes": 3},
    ],
    ids=str,
)
def test_a_model_gives_its_one_digest(noisy, options):
    figures = run("phold", board=noisy, **PHOLD | options)
    sequential = run("phold", protocol="sequential", lps=32, end=(PHOLD | options)["end"])
    assert figures["digest"] == sequential["digest"]
    assert figures["board"]["datagrams"] > figures["board"]["timeouts"] > 0


@pytest.mark.parametrize("network", ["clean", "noisy"])
@pytest.mark.parametrize("protocol", ["timewarp", "conservative"])
@pytest.mark.parametrize("circuit", ["s27", pytest.param("s1238", marks=pytest.mark.slow)])
def test_four_ranks_give_a_circuits_expected_outputs(circuit, protocol, network, request, tmp_path):
    if not CIRCUITS.is_dir():
        pytest.skip(f"there are no circuits in {CIRCUITS}")
    stem, output = CIRCUITS / circuit, tmp_path / "output"
    done = launch(
        *(PRN, "run", "logic", "--json"),
        fabric="mpi",
        board=request.getfixturevalue(network),
        protocol=protocol,
        netlist=stem.with_suffix(".bench"),
        vectors=stem.with_suffix(".vectors"),
        output=output,
    )
    assert output.read_text() == stem.with_suffix(".expected").read_text()
    assert json.loads(done.stdout)["board"]["datagrams"] > 0


def test_prn_reduce_takes_its_result_from_the_board(clean):
    words = (PRN, "reduce", "min:5,3,9,3", "sum:1,2,3,18446744073709551600", "--json")
    outputs = json.loads(call(*words, "--board", clean).stdout)["outputs"]
    assert outputs == [[{"value": "3", "tag": 1}, {"value": str(2**64 - 10), "tag": 0}]] * 4


def test_a_run_that_ends_frees_the_board_at_once(clean):
    run("phold", board=clean, nodes=2, **PHOLD)
    with connected(clean) as client:
        client.send(request(RENEW, 0))
        assert reply(client.recv(2048)).ticks_left == 0


# ---- The virtual board itself ----


def answered(**options):
    """The sequence numbers that come back from the first 50 requests. So few fit into a socket's
    buffer however late they are read, and the requests after them push out those held back."""
    with virtual_board(**options) as board, connected(board.address) as client:
        assert re.fullmatch(r"127\.0\.0\.1:\d+", board.address)
        numbers = []
        for sequence in range(6000):
            client.send(request(RENEW, 0, sequence=sequence))
            while select.select([client], [], [], 0.01 if sequence > 100 else 0)[0]:
                numbers.append(reply(client.recv(2048)).sequence)
            if numbers and max(numbers) >= 100:
                return [number for number in numbers if number < 50]
    raise AssertionError("the board stopped answering")


def test_each_kind_of_fault_is_its_own_and_comes_in_both_directions():
    assert answered() == list(range(50))
    lossy, doubled, shuffled = answered(drop=0.5), answered(duplicate=1), answered(reorder=0.3)
    assert lossy == sorted(set(lossy)) and 5 < len(lossy) < 20
    assert doubled == sorted(list(range(50)) * 4)
    assert shuffled != sorted(shuffled) == list(range(50))


def test_the_seed_decides_what_is_lost():
    assert answered(drop=0.5, seed=7) == answered(drop=0.5, seed=7) != answered(drop=0.5, seed=8)


def test_a_datagram_of_any_size_leaves_it_serving(clean):
    with connected(clean) as client:
        for size in 0, 1, 17, 18, 1472, 1473, 9000:
            client.send(request(RENEW, 0).ljust(9000, b"\0")[:size])
        client.send(request(RENEW, 0, sequence=5))
        assert reply(client.recv(2048)).sequence == 5


def test_a_wrong_option_or_a_port_in_use_is_refused(clean):
    assert "--drop" in call(VIRTUAL_BOARD, "--drop", 2, status=2).stderr
    assert clean in call(VIRTUAL_BOARD, "--port", clean.split(":")[1], status=1).stderr
