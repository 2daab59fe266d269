"""docs/plugins.md and the examples, with nothing but what `cmake --install` installs."""

import os
import re
import subprocess

import pytest

import harness

pytestmark = pytest.mark.slow

GUIDE = (harness.ROOT / "docs/plugins.md").read_text()


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    install = ["cmake", "--install", harness.BIN.parent, "--prefix", folder]
    subprocess.run(install, check=True, capture_output=True)
    return folder


def shell(command, prefix, folder):
    env = {"PATH": f"{prefix}/bin:{os.environ['PATH']}", "CPATH": prefix / "include"}
    done = subprocess.run(
        command,
        shell=True,
        env=harness.environment(env),
        cwd=folder,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_guide_goes_from_nothing_to_a_proof(prefix, tmp_path):
    (tmp_path / "nim.c").write_text(re.search(r"```c\n(.*?)```", GUIDE, re.DOTALL)[1])
    session = re.search(r"```console\n\$ (.*?)```", GUIDE, re.DOTALL)[1].split("\n$ ")
    assert len(session) == 4
    for step in session:
        command, *shown = step.splitlines()
        printed = shell(command, prefix, tmp_path)
        for line in shown:
            assert line == "..." or line in printed.splitlines()


@pytest.mark.parametrize("compiler", ["cc -std=c99", "c++ -std=c++11 -x c++"])
def test_the_header_is_strict_c_and_cpp(prefix, tmp_path, compiler):
    header = prefix / "include/cutnode/plugin.h"
    shell(
        f"{compiler} -Wall -Wextra -pedantic-errors -Werror -fsyntax-only {header}",
        prefix,
        tmp_path,
    )


@pytest.mark.parametrize(
    ("compiler", "example"),
    [("cc -std=c99", "kalah"), ("c++ -std=c++20 -fvisibility=hidden -x c++", "mnk")],
)
def test_an_installed_example_builds_and_loads(prefix, tmp_path, compiler, example):
    source = prefix / f"share/cutnode/plugin/examples/{example}.c"
    shell(f"{compiler} -shared -fPIC {source} -o game.so", prefix, tmp_path)
    assert f"\n{example} " in shell("cutnode games --plugin game.so", prefix, tmp_path)
