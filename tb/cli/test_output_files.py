"""Files that a command writes: refused early where that can be known, and never half written."""

import contextlib
import json
import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from harness import PRN, call

ENDLESS = ["logic", "--cycles", 1_000_000, "--bits", 32, "--fabric", "rtl"]
OUTPUTS = ["--output", "--waves", "--report", "--vcd", "--save-partition"]


def within_blocks(blocks, *words, **options):
    """Runs prn as on a disk with that little room for each file."""
    limited = ["sh", "-c", f'ulimit -f {blocks}; exec "$@"', "sh"]
    # Under `make coverage` the limit would cut gcov's own files short, so they go elsewhere.
    with tempfile.TemporaryDirectory() as counts:
        return call(*limited, PRN, *words, env=os.environ | {"GCOV_PREFIX": counts}, **options)


@pytest.mark.parametrize("option", OUTPUTS)
def test_an_unwritable_path_is_refused_before_the_run(option, tmp_path):
    path = tmp_path / "missing" / "file"
    done = call(PRN, "run", *ENDLESS, option, path, status=2, timeout=60)
    assert f"{path}: No such file" in done.stderr


@pytest.mark.parametrize("option", OUTPUTS)
def test_a_full_disk_fails_before_the_run(option, tmp_path):
    done = call(PRN, "run", *ENDLESS, option, "/dev/full", status=1, timeout=60)
    assert "/dev/full: No space left" in done.stderr
    done = within_blocks(0, "run", *ENDLESS, option, "file", status=1, timeout=60, cwd=tmp_path)
    assert "cannot write file: File too large" in done.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("page", "status"), [("missing/page.html", 2), ("/dev/full", 1)])
def test_a_comparison_checks_its_page_first(page, status, tmp_path):
    done = call(PRN, "compare", *ENDLESS, "--report", page, status=status, timeout=60, cwd=tmp_path)
    assert f"cannot write {page}" in done.stderr


def test_outputs_larger_than_the_disk_are_refused_before_the_run(tmp_path):
    (tmp_path / "wide").write_text("INPUT(a)\n" + "OUTPUT(a)\n" * 1000)
    words = ["--netlist", "wide", "--end", "1e15", "--output", "file"]
    done = call(PRN, "run", "logic", *words, status=1, timeout=60, cwd=tmp_path)
    assert "cannot write file: no space for its" in done.stderr


@pytest.mark.parametrize("option", ["--output", "--waves", "--report", "--vcd"])
def test_a_disk_that_fills_up_leaves_the_old_file_and_no_other(option, tmp_path):
    (tmp_path / "file").write_text("old")
    words = ["run", "logic", "--bits", 2, "--cycles", 300, option, "file"]
    words += ["--fabric", "rtl", "--end", 2] if option == "--vcd" else []
    done = within_blocks(1, *words, status=1, cwd=tmp_path)
    assert "cannot write file: File too large" in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_figures_are_not_lost_with_the_page(tmp_path):
    words = ["run", "phold", "--end", 2, "--json", "--report", "page.html"]
    done = within_blocks(1, *words, status=1, cwd=tmp_path)
    assert json.loads(done.stdout)["events_committed"] > 0


def test_a_file_name_in_latin_1_stays_readable_in_the_json(tmp_path):
    name = os.fsdecode("café".encode("latin-1"))
    (tmp_path / name).write_text("0\n1\n")
    words = ["phold", "--lps", 2, "--nodes", 2, "--end", 2, "--partition", name, "--json"]
    assert json.loads(call(PRN, "run", *words, cwd=tmp_path).stdout)["partition"] == "café"


def test_a_page_on_standard_output_comes_after_the_summary():
    text = call(PRN, "run", "phold", "--end", 2, "--report", "/dev/stdout").stdout
    assert text.startswith("phold: ")
    assert text.endswith("</html>\n")


@pytest.mark.parametrize(
    "words",
    [
        "run logic --vectors mine --output mine",
        "run logic --netlist link --waves ./mine",
        "run logic --output new --report ./new",
        "run graph --topology mine --report link",
        "run phold --partition mine --save-partition mine",
        "compare logic --netlist mine --report mine",
        "reduce --targets mine --vcd mine min:1,2",
    ],
)
def test_an_output_may_not_replace_another_file_of_the_command(words, tmp_path):
    (tmp_path / "mine").write_text("precious")
    (tmp_path / "link").symlink_to("mine")
    assert "would overwrite" in call(PRN, *words.split(), status=2, cwd=tmp_path).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"] * 2


@pytest.mark.parametrize(
    "words", ["--output /dev/null --waves /dev/null", "--output 2 --waves model --fabric model"]
)
def test_devices_may_be_shared_and_other_values_are_not_files(words, tmp_path):
    call(PRN, "run", "logic", "--cycles", 2, *words.split(), cwd=tmp_path)


def is_writing_in(process, folder):
    """Whether the process has put more in a file there than the byte that tries the disk."""
    for link in Path(f"/proc/{process.pid}/fd").iterdir():
        with contextlib.suppress(OSError):
            if link.readlink().parent == folder and link.stat().st_size > 1:
                return True
    return False


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_process_that_dies_while_it_writes_leaves_nothing(number, tmp_path):
    (tmp_path / "file").write_text("old")
    words = ["run", "logic", "--cycles", "3000", "--protocol", "sequential", "--waves", "file"]
    with subprocess.Popen([PRN, *words], cwd=tmp_path, stdout=subprocess.DEVNULL) as process:
        while not is_writing_in(process, tmp_path):
            assert process.poll() is None
            time.sleep(0.001)
        process.send_signal(number)
    (left,) = tmp_path.iterdir()
    assert left.read_text() == "old" or left.read_text().splitlines()[-1].startswith("#")


@pytest.mark.parametrize("folder", ["rw", "ro"])
def test_a_bind_mounted_file_is_written(folder, tmp_path):
    private = ["unshare", "--map-root-user", "--mount"]
    if call(*private, "true", status=None).returncode:
        pytest.skip("this system allows no mount namespace")
    (tmp_path / "outside").write_text("old and longer than the new\n")
    script = f"""mkdir in && mount -t tmpfs none in && touch in/file && mount --bind outside in/file
        mount -o remount,{folder} in && "$0" run logic --bits 2 --cycles 1 --output in/file >&2
        ls -A in"""
    assert call(*private, "sh", "-ec", script, PRN, cwd=tmp_path).stdout == "file\n"
    assert (tmp_path / "outside").read_text() == "0000\n"
