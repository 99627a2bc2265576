"""The README and the pages under docs/, followed as a reader would follow them.

Every `sh` block runs, but for its make targets, which need only exist. What needs a board, a peer
or many minutes stands in a `console` block. A block that follows "`NAME.EXT`:" is that file.
"""

import math
import re

import pytest

from harness import BUILD, CLEAN, ROOT, call, make, mpirun

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
BLOCK = re.compile(r"(?:`([\w.]+\.\w+)`:\n\n)?^```(\w*)\n(.*?)^```", re.M | re.S)
each_page = pytest.mark.parametrize("page", PAGES)


def blocks(page, language):
    return [code for _, kind, code in BLOCK.findall(PAGES[page].read_text()) if kind == language]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("home") / ".local"
    make("install", f"PREFIX={folder}")
    return folder


def shell(script, prefix, folder):
    environment = CLEAN | {
        "HOME": str(prefix.parent),
        "PATH": f"{prefix}/bin:{CLEAN['PATH']}",
        "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
    }
    on_loopback = " ".join(map(str, mpirun(1)[3:]))
    preamble = f'make() {{ :; }}; mpirun() {{ command mpirun {on_loopback} "$@"; }}\n'
    return call("bash", "-exo", "pipefail", "-c", preamble + script, cwd=folder, env=environment)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")])
def test_the_commands_of_a_page_run(page, prefix, tmp_path):
    for folder in ("rtl", "sim", "sw", "tb"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    (tmp_path / "build").mkdir()
    for folder in ("bin", "gen", "systemc"):
        (tmp_path / "build" / folder).symlink_to(BUILD / folder)
    for name, _, code in BLOCK.findall(PAGES[page].read_text()):
        if name:
            (tmp_path / name).write_text(code)
    shell("".join(blocks(page, "sh")), prefix, tmp_path)


def run_as_main(body, prefix, folder):
    """The ring example gives a fragment its model."""
    (folder / "fragment.c").write_text(
        f'#define main ring_main\n#include "{ROOT}/sw/examples/ring.c"\n#undef main\n'
        f"#include <prn/mvas.h>\n#include <stdio.h>\nint main(void) {{\n{body}}}\n"
    )
    script = "cc -Wall -Werror fragment.c $(pkg-config --cflags --libs prn) && ./a.out"
    return shell(script, prefix, folder).stdout


def test_the_code_of_the_tutorial_is_the_example_and_runs(prefix, tmp_path):
    heart, _, program = blocks("writing-a-model.md", "c")
    assert heart in (ROOT / "sw/examples/ring.c").read_text()
    assert '"digest"' in run_as_main(program, prefix, tmp_path)


def test_the_tutorial_builds_its_example_and_its_table_agrees_with_erlang():
    source = (ROOT / "sw/examples/bank.c").read_text()
    assert source.endswith("\n".join(blocks("tutorial.md", "c")))
    (table,) = blocks("tutorial.md", "")
    command = re.search(r"^./bank (sweep .*) --report", PAGES["tutorial.md"].read_text(), re.M)[1]
    assert table in call(BUILD / "examples" / "bank", *command.split()).stdout
    for row in table.replace("±", "").splitlines()[1:]:
        tellers, load, mean, margin = map(float, row.split())
        busy = load**tellers / math.gamma(tellers + 1) * tellers / (tellers - load)
        waits = busy / (busy + sum(load**k / math.factorial(k) for k in range(int(tellers))))
        assert abs(mean - waits * load / (tellers - load)) < margin


def test_the_mvas_example_gives_what_its_comment_says(prefix, tmp_path):
    (code,) = blocks("targets.md", "c")
    printing = 'printf("gives %u, %u and %u", least[0], least[1], least[2]);'
    assert f"/* {run_as_main(code + printing, prefix, tmp_path)} */" in code


def anchors(path):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", path.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@each_page
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page].read_text()):
        target = PAGES[page].parent / file if file else PAGES[page]
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\(docs/([\w-]+\.md)", PAGES["README.md"].read_text()))
    assert listed == set(PAGES) - {"README.md"}


def test_every_make_target_that_a_page_names_exists():
    rules = make("--print-data-base", "--dry-run", "clean").stdout
    targets = set(re.findall(r"^([\w./-]+):(?!=)", rules, re.M))
    for page, path in PAGES.items():
        code = "\n".join([*blocks(page, "sh"), *blocks(page, "console")])
        commands = re.findall(r"^(?:\$ )?make ([^#\n]*)", code, re.M)
        commands += re.findall(r"`make ([^`]*)`", path.read_text())
        words = {word for text in commands for word in re.sub("'.*?'|\".*?\"", "", text).split()}
        assert {word for word in words if re.fullmatch(r"[a-z][a-z0-9-]*", word)} <= targets, page
