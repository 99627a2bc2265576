"""Each folder includes only those below it, as docs/architecture.md draws them."""

import re

import pytest

from harness import BUILD, ROOT, call

# Besides its own headers and the public ones.
MAY_INCLUDE = {
    "sw/examples": set(),
    "sw/ross": set(),
    "sw/include": set(),
    "sw/firmware": set(),
    "sw/support": set(),
    "sw/mvas": {"support"},
    "sw/formats": {"support"},
    "sw/report": {"support"},
    "sw/models": {"formats", "support"},
    "sw/driver": {"firmware", "support"},
    "sw/fabrics": {"driver", "firmware", "support"},
    "sw/package": {"driver"},
    "sw/engine": {"support"},
    "sw/protocols": {"engine", "support"},
    "sw/cli": {"engine", "fabrics", "firmware", "formats", "models", "report", "support"},
    "sim/model": {"firmware", "support"},
    "sim/cosim": {"driver", "firmware", "model", "support"},
    "sim/systemc": {"firmware", "support"},
    "sim/board": {"cli", "firmware", "support"},
    "sim/ethernet": {"cli", "fabrics", "support"},
}
FOLDERS = sorted(
    str(folder.relative_to(ROOT))
    for top in ("sw", "sim")
    for folder in (ROOT / top).iterdir()
    if any(folder.rglob("*.[ch]")) or any(folder.rglob("*.[ch]pp"))
)
NAMES = {folder.split("/")[1] for folder in FOLDERS} | {".."}


def included_folders(folder):
    for path in (ROOT / folder).rglob("*"):
        if path.suffix in (".c", ".h", ".cpp", ".hpp"):
            for name in re.findall(r'^\s*#\s*include\s*["<]([^/">]+)/', path.read_text(), re.M):
                if name in NAMES:
                    yield path, name


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_includes_only_those_below_it(folder):
    allowed = MAY_INCLUDE[folder] | {folder.split("/")[1]}
    assert [found for found in included_folders(folder) if found[1] not in allowed] == []


def test_the_library_has_no_part_of_the_built_in_models():
    library = BUILD / "lib" / "libprn.so"
    assert "libcgraph" not in call("ldd", library).stdout
    assert "netlist_" not in call("nm", library).stdout
    assert "netlist_" in call("nm", BUILD / "bin" / "prn").stdout
