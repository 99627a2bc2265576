"""make install, uninstall, dist and deb, and what a stranger can do with their results."""

import json
import os
import re
import shutil
import tarfile

import pytest

from harness import BUILD, CLEAN, PRN, ROOT, call, make

RING = ROOT / "tb" / "cli" / "ring.c"
VERSION = re.search(r"^VERSION := (\S+)", (ROOT / "Makefile").read_text(), re.M)[1]


def files_in(folder):
    return {
        str(path.relative_to(folder))
        for path in folder.rglob("*")
        if path.is_symlink() or path.is_file()
    }


def pkg_config(prefix, *words, package="prn"):
    return call(
        "pkg-config", *words, package, env={**CLEAN, "PKG_CONFIG_PATH": prefix / "lib/pkgconfig"}
    ).stdout.split()


def compile_against(prefix, source, folder, compiler="cc"):
    program = folder / source.stem
    call(compiler, source, *pkg_config(prefix, "--cflags", "--libs"), "-o", program)
    return program


def run_traced(*command, cwd):
    """Returns the output, and the paths of the shared objects that were loaded."""
    done = call(*command, cwd=cwd, env={**CLEAN, "LD_DEBUG": "files"})
    return done.stdout, re.findall(r"calling init: (.*)", done.stderr)


def check_the_main_job(prefix, folder):
    logic = [prefix / "bin/prn", "run", "logic", "--cycles", 2, "--json"]
    on_rtl, loaded = run_traced(*logic, "--fabric", "rtl", "--nodes", 2, cwd=folder)
    sequential, _ = run_traced(*logic, "--protocol", "sequential", cwd=folder)
    assert json.loads(on_rtl)["ap_instructions"] > 0
    assert json.loads(on_rtl)["digest"] == json.loads(sequential)["digest"]
    modules = [os.path.realpath(path) for path in loaded if "/prn/" in path]
    assert modules and all(path.startswith(f"{prefix}/lib/prn/") for path in modules)


def check_users_programs(prefix, folder):
    model = compile_against(prefix, RING, folder)
    driver = compile_against(prefix, prefix / "share/prn/examples/minimum.c", folder)
    answers = set()
    for fabric in ("threads", "rtl"):
        machine = ["--fabric", fabric, "--nodes", 2]
        figures = json.loads(call(model, "--size", 3, "--json", *machine, env=CLEAN).stdout)
        assert (figures["lps"], figures["events_committed"]) == (3, 50)
        lines = call(driver, *machine, env=CLEAN).stdout.splitlines()
        assert lines
        answers.add((figures["digest"], *sorted(lines)))
    assert len(answers) == 1


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    make("install", f"PREFIX={folder}")
    return folder


def test_an_installation_has_all_its_parts(prefix):
    assert files_in(prefix) >= {
        "bin/prn",
        "include/prn/prn.h",
        "include/prn/sim.h",
        "lib/libprn.a",
        "lib/libprn.so",
        "lib/libprn.so.1",
        "lib/prn/rtl.so",
        "lib/prn/mpi.so",
        "lib/pkgconfig/prn.pc",
        "share/prn/rtl/prn_top.v",
        "share/prn/examples/minimum.c",
        "share/man/man1/prn.1",
        "share/bash-completion/completions/prn",
        "share/doc/prn/docs/installing.md",
    }
    assert list((prefix / "share/prn/firmware").glob("*.bin"))
    assert re.search(
        r"SONAME +libprn\.so\.1\n", call("objdump", "-p", prefix / "lib/libprn.so").stdout
    )
    assert pkg_config(prefix, "--modversion") == [VERSION]


@pytest.mark.parametrize("target", ["m68k", "rv32"])
def test_the_installed_firmware_builds_from_its_sources_alone(prefix, target, tmp_path):
    makefile = prefix / "share/prn/firmware/Makefile"
    images = ("images/rom.bin", "images/tpa_32.bin")
    call("make", "-f", makefile, f"TARGET={target}", *images, cwd=tmp_path, env=CLEAN)
    for image in images:
        built = BUILD / "firmware" / target / os.path.basename(image)
        assert (tmp_path / image).read_bytes() == built.read_bytes()


def test_the_installed_command_runs_the_main_job_in_another_folder(prefix, tmp_path):
    check_the_main_job(prefix, tmp_path)


def test_a_users_model_and_driver_program_build_with_pkg_config_and_run(prefix, tmp_path):
    check_users_programs(prefix, tmp_path)


def test_a_users_model_has_the_command_line_of_prn_run(prefix, tmp_path):
    model = compile_against(prefix, RING, tmp_path)
    _, shared_options = call(PRN, "run", "phold", "--help").stdout.split("Engine:")
    options, commands = call(model, "--help").stdout.split("\nCommands,")
    assert options.endswith(f"LPs in the ring (default 4)\n\nEngine:{shared_options}")
    assert "compare" in commands
    assert "did you mean --size?" in call(model, "--sise", 3, status=2).stderr


def test_a_program_on_threads_loads_neither_unicorn_nor_mpi(prefix, tmp_path):
    model = compile_against(prefix, RING, tmp_path)
    for command in ([model], [prefix / "bin/prn", "run", "phold", "--end", 1]):
        _, loaded = run_traced(*command, cwd=tmp_path)
        assert any("libjansson" in path for path in loaded)
        assert not [path for path in loaded if re.search("libunicorn|libmpi", path)]


def test_a_program_links_with_the_static_library(prefix, tmp_path):
    words = [
        word.replace("-lprn", "-l:libprn.a")
        for word in pkg_config(prefix, "--static", "--cflags", "--libs")
    ]
    call("cc", RING, *words, "-o", tmp_path / "ring")
    output, loaded = run_traced(tmp_path / "ring", "--json", cwd=tmp_path)
    assert json.loads(output)["events_committed"] == 50
    assert not [path for path in loaded if "libprn" in path]


def test_a_driver_program_loads_only_the_c_library_and_finds_every_fabric(prefix, tmp_path):
    program, source = tmp_path / "gvt", prefix / "share/prn/examples/gvt.c"
    words = pkg_config(prefix, "--cflags", "--libs", package="prn-driver")
    call("cc", source, *words, "-o", program)
    loaded = set(re.findall(r"^\s(lib[\w+-]+)\.so", call("ldd", program).stdout, re.M))
    assert loaded - {"libc", "libm", "libdl", "libpthread"} == {"libprn-driver"}
    for fabric in ("threads", "model", "rtl"):
        assert "GVT has passed" in call(program, "--fabric", fabric, "--nodes=2", env=CLEAN).stdout

    words = pkg_config(prefix, "--static", "--cflags", "--libs", package="prn-driver")
    call(
        "cc",
        source,
        *(w.replace("-lprn-driver", "-l:libprn-driver.a") for w in words),
        "-o",
        program,
    )
    assert "GVT has passed" in call(program, "--nodes=2", env=CLEAN).stdout


def test_the_driver_library_exports_the_driver_and_no_more(prefix):
    headers = "".join((prefix / "include/prn" / name).read_text() for name in ("prn.h",))
    symbols = call("nm", "-D", "--defined-only", prefix / "lib/libprn-driver.so").stdout
    assert set(re.findall(r"^\w+ \w (\S+)", symbols, re.M)) == set(
        re.findall(r"^PRN_API [^(]*?(\w+)\(", headers, re.M)
    )


def test_cxx_can_include_the_headers_and_call_the_library(prefix, tmp_path):
    source = tmp_path / "user.cpp"
    source.write_text(
        "#include <prn/sim.h>\nint main() { return !prn_protocol(0) || !prn_options(); }\n"
    )
    call(
        "c++",
        "-Wall",
        "-Wextra",
        "-pedantic",
        "-Werror",
        "-fsyntax-only",
        source,
        *pkg_config(prefix, "--cflags"),
    )
    call(compile_against(prefix, source, tmp_path, "c++"))


@pytest.mark.parametrize(("library", "switch"), [("libprn.so", "-D"), ("libprn.a", "-g")])
def test_a_library_exports_what_the_headers_declare_and_no_more(prefix, library, switch):
    headers = "".join(path.read_text() for path in (prefix / "include/prn").glob("*.h"))
    symbols = call("nm", switch, "--defined-only", prefix / "lib" / library).stdout
    assert set(re.findall(r"^\w+ \w (\S+)", symbols, re.M)) == set(
        re.findall(r"^PRN_API [^(]*?(\w+)\(", headers, re.M)
    )


def test_the_installed_verilog_is_complete(prefix):
    rtl = prefix / "share/prn/rtl"
    call("iverilog", "-tnull", "-I", rtl, "-y", rtl, rtl / "prn_top.v")


def test_the_manual_page_is_sound_and_has_the_options_of_a_model(prefix):
    done = call("groff", "-man", "-ww", "-Tascii", "-P-cbou", prefix / "share/man/man1/prn.1")
    assert done.stderr == ""
    assert all(option in done.stdout for option in ("--fabric NAME", "--csv", "--population N"))


def test_destdir_is_not_recorded_and_uninstall_leaves_only_what_was_there(tmp_path):
    stage = tmp_path / "a stage"
    neighbour = stage / "opt/prn/bin/other"
    neighbour.parent.mkdir(parents=True)
    neighbour.touch()
    make("install", f"DESTDIR={stage}", "PREFIX=/opt/prn")
    assert pkg_config(stage / "opt/prn", "--variable=prefix") == ["/opt/prn"]
    make("uninstall", f"DESTDIR={stage}", "PREFIX=/opt/prn")
    assert files_in(stage) == {"opt/prn/bin/other"}


def test_the_debian_package_runs_the_main_job_and_names_its_dependencies(tmp_path):
    make("deb")
    (package,) = BUILD.glob(f"prn_{VERSION}_*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends").stdout
    assert "libunicorn" in depends and "libjansson" in depends and "mpi" not in depends
    call("dpkg-deb", "--extract", package, tmp_path)
    check_the_main_job(tmp_path / "usr", tmp_path)


def unpack_the_tarball(folder):
    make("dist")
    with tarfile.open(BUILD / f"prn-{VERSION}.tar.gz") as tarball:
        tarball.extractall(folder)
    return folder / f"prn-{VERSION}"


def need_git():
    if not (ROOT / ".git").exists():
        pytest.skip("this tree is not a git repository")


def clone(folder):
    need_git()
    call("git", "clone", ROOT.as_uri(), folder / "clone")
    return folder / "clone"


def test_the_tarball_has_every_committed_file_and_nothing_that_is_built(tmp_path):
    need_git()
    packed = files_in(unpack_the_tarball(tmp_path))
    assert packed >= set(call("git", "ls-files", cwd=ROOT).stdout.splitlines())
    assert not [name for name in packed if re.search(r"^build/|^\.git/|__pycache__", name)]


@pytest.mark.slow
@pytest.mark.parametrize("fetch", [unpack_the_tarball, clone])
def test_an_installation_from_fresh_sources_outlives_them(fetch, tmp_path):
    sources, prefix = fetch(tmp_path), tmp_path / "prefix"
    call("make", "install", f"PREFIX={prefix}", cwd=sources, env=CLEAN, timeout=3600)
    shutil.rmtree(sources)
    check_the_main_job(prefix, tmp_path)
    check_users_programs(prefix, tmp_path)


def test_make_names_a_missing_package_with_the_command_that_installs_it():
    done = call("make", "APT_PACKAGES=gcc libabsent-dev", cwd=ROOT, env=CLEAN, status=2)
    assert "`sudo apt-get install libabsent-dev`" in done.stdout
