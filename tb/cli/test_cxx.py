"""A user's project in C++ and CMake."""

import json

import pytest

from harness import CLEAN, ROOT, call, make

PROJECT = """cmake_minimum_required(VERSION 3.16)
project(study C CXX)
find_package(prn 2 QUIET)
if(prn_FOUND)
    message(FATAL_ERROR "a later version was asked for")
endif()
find_package(prn 1.0 REQUIRED)
set(CMAKE_CXX_STANDARD 17)
add_compile_options(-Wall -Wextra -Werror)
foreach(source EXAMPLES/ring.c EXAMPLES/exchange.cpp keeper.cpp)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} prn::prn)
endforeach()
"""

# What it sends depends on all that its containers hold. At --trip it reads past a vector's end.
KEEPER = """
#include <prn/sim.hpp>
struct Keeper {
    prn::vector<uint64_t> all;
    prn::list<uint64_t> recent;
    prn::unordered_map<uint64_t, prn::string> notes;
    prn::priority_queue<uint64_t> greatest;
    explicit Keeper(prn_lp *lp) { prn::schedule(lp, prn_self(lp), 1, uint64_t{1}); }
    void event(prn_lp *lp, const prn_event &event) {
        uint64_t value = prn::payload<uint64_t>(event);
        all.push_back(value);
        recent.push_back(value);
        if (recent.size() > 5) recent.pop_front();
        greatest.push(value % 1000);
        prn::string &note = notes[value % 7];
        note = note.size() > 40 ? "" : note + "abc";
        if (event.time >= prn::shared<uint64_t>(lp)) value = all.at(all.size());
        value = value * 31 + all[value % all.size()] + recent.front() + note.size() + greatest.top();
        prn::schedule(lp, prn_below(lp, 8), 1 + prn_below(lp, 9), value);
    }
};
int main(int argc, char **argv) {
    static const prn_option options[] = {{"trip", "T", "9999", ""}, {}};
    prn_model model = prn::model<Keeper>();
    model.options = options;
    model.shared_size = sizeof(uint64_t);
    model.setup = [](prn_sim *sim, void *shared) {
        *static_cast<uint64_t *>(shared) = prn_integer(sim, "trip", 0, 9999);
        prn::declare_lps<Keeper>(sim, 8);
        prn_declare_time(sim, 1, 1000);
        prn_declare_lookahead(sim, 1);
        return prn_sim_status(sim);
    };
    return prn_main(&model, argc, argv);
}
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Against an installation that has been moved."""
    folder = tmp_path_factory.mktemp("project")
    make("install", f"PREFIX={folder}/first")
    (folder / "first").rename(folder / "moved here")
    (folder / "CMakeLists.txt").write_text(PROJECT.replace("EXAMPLES", f"{ROOT}/sw/examples"))
    (folder / "keeper.cpp").write_text(KEEPER)
    call("cmake", "-B", "out", f"-DCMAKE_PREFIX_PATH={folder}/moved here", cwd=folder, env=CLEAN)
    call("cmake", "--build", "out", cwd=folder, env=CLEAN)
    return folder / "out"


@pytest.mark.parametrize("name", ["ring", "exchange", "keeper"])
def test_a_model_that_cmake_built_rolls_back_with_its_containers(built, name):
    ways = ["--protocol", "timewarp,conservative", "--fabric", "model,threads", "--nodes", 3]
    runs = json.loads(call(built / name, "compare", *ways, "--json").stdout)["runs"]
    assert [run["digest_matches"] and run["results_match"] for run in runs] == [True] * 4
    assert sum(run["events_rolled_back"] for run in runs) > 0


def test_an_exception_fails_the_run_with_its_lp(built):
    message = call(built / "keeper", "--trip", 500, "--nodes", 2, status=1).stderr
    assert "LP " in message
    assert "it threw an exception: vector" in message
