"""The Python package, built and installed as its users do it, outside the checkout."""

import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from harness import ROOT

PROJECT = tomllib.loads((ROOT / "client/python/pyproject.toml").read_text())["project"]
OLDEST = [requirement.replace(">=", "==") for requirement in PROJECT["dependencies"]]
PINNED = ["--constraint", ROOT / "tools/requirements/test.txt"]
USER_PROGRAM = Path(__file__).with_name("user_program.py")


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The work tree's package and protos as a Git repository, so with no generated file."""
    folder = tmp_path_factory.mktemp("repository")
    listing = "git ls-files --cached --others --exclude-standard client/python proto"
    for name in run(*listing.split(), cwd=ROOT).splitlines():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    assert not list(folder.rglob("messages.py"))
    for command in ["init", "add .", "-c user.name=test -c user.email=test commit -m test"]:
        run("git", *command.split(), cwd=folder)
    return folder


@pytest.fixture
def build(repository, tmp_path):
    def make(target):
        command = [
            sys.executable,
            "-m",
            "hatchling",
            "build",
            "-t",
            target,
            "-d",
            tmp_path / target,
        ]
        run(*command, cwd=repository / "client/python")
        [file] = (tmp_path / target).iterdir()
        return file

    return make


@pytest.fixture
def install_and_use(server, tmp_path):
    """Installs into a fresh environment, runs a user's program, and gives the interpreter."""

    def attempt(*requirements):
        run(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=tmp_path)
        python = tmp_path / "venv/bin/python"
        pip = [sys.executable, "-m", "pip", "--python", python]
        run(*pip, "install", "--no-compile", *requirements, cwd=tmp_path)
        shutil.copy(USER_PROGRAM, tmp_path)
        assert run(python, USER_PROGRAM.name, server.address, cwd=tmp_path) == "all is well\n"
        return python

    return attempt


@pytest.mark.online
def test_a_wheel_with_the_oldest_dependencies_and_strict_types(build, install_and_use, tmp_path):
    python = install_and_use(build("wheel"), *OLDEST)
    mypy = [sys.executable, "-m", "mypy", "--strict", "--python-executable", python]
    run(*mypy, USER_PROGRAM.name, cwd=tmp_path)


@pytest.mark.online
def test_an_sdist(build, install_and_use):
    install_and_use(build("sdist"), *PINNED)


@pytest.mark.online
def test_a_git_url(repository, install_and_use):
    install_and_use(f"git+file://{repository}#subdirectory=client/python", *PINNED)


def test_the_package_has_the_projects_version():
    project = re.search(r"project\(cutnode VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert PROJECT["version"] == project[1]
