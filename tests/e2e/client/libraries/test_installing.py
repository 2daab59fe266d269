"""The Python package and the programs' wheel, built and installed as their users do it."""

import json
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from harness import ROOT, environment

PROJECT = tomllib.loads((ROOT / "client/python/pyproject.toml").read_text())["project"]
OLDEST = [requirement.replace(">=", "==") for requirement in PROJECT["dependencies"]]
PINNED = ["--constraint", ROOT / "tools/requirements/test.txt"]
USER_PROGRAM = Path(__file__).with_name("user_program.py")
# The libraries that a manylinux wheel may leave to the system, and that the programs use.
SYSTEM_LIBRARIES = {"libc", "libgcc_s", "libm", "libstdc++", "libz"}


def run(*command, cwd, env=None):
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The work tree's Python projects and protos as a Git repository, so with no generated file."""
    folder = tmp_path_factory.mktemp("repository")
    listing = "git ls-files --cached --others --exclude-standard client/python proto"
    packaging = ["pyproject.toml", "tools/setup.sh", "tools/wheels"]
    for name in run(*listing.split(), *packaging, cwd=ROOT).splitlines():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    assert not list(folder.rglob("messages.py"))
    # No machine has this package, so nothing here gets as far as compiling.
    with (folder / "tools/setup.sh").open("a") as setup:
        setup.write("BUILD_PACKAGES+=(libabsent-dev)\n")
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

    def attempt(*requirements, private=False):
        run(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=tmp_path)
        python = tmp_path / "venv/bin/python"
        pip = [sys.executable, "-m", "pip", "--python", python]
        run(*pip, "install", "--no-compile", *requirements, cwd=tmp_path)
        shutil.copy(USER_PROGRAM, tmp_path)
        program = [python, USER_PROGRAM.name, *([] if private else [server.address])]
        assert run(*program, cwd=tmp_path, env=environment({"PATH": ""})) == "all is well\n"
        return python

    return attempt


def check_commands(prefix):
    """With nothing on PATH but the environment's own commands."""

    def command(line):
        return run(*line.split(), cwd=prefix, env=environment({"PATH": prefix / "bin"}))

    assert json.loads(command("cutnode solve connect4 4453 --json"))["value"] == -2
    plugin = "lib/cutnode/plugins/mnk.so"
    command(f"cutnode solve mnk:3,3,3 --plugin {plugin}")
    command(f"cutnode-server --check-plugin {plugin}")
    command("cutnode solve connect4 32164625 --proof win.proof")
    command("cutnode-verify win.proof")
    assert (prefix / "include/cutnode/plugin.h").is_file()
    for script in PROJECT.get("scripts", {}):
        assert (prefix / "bin" / script).is_file()
    [metadata] = prefix.glob("lib/*/site-packages/cutnode-*.dist-info/METADATA")
    extras = re.findall(r"(?m)^Provides-Extra: (.*)", metadata.read_text())
    assert extras == sorted(PROJECT.get("optional-dependencies", {}))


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


@pytest.mark.online
def test_the_packaged_wheels_hold_the_programs_their_libraries_and_notices(install_and_use):
    (ROOT / "build/cutnode-0.0.1-py3-none-any.whl").touch()
    run("./run", "package", "wheels", cwd=ROOT)
    client, programs = sorted(ROOT.glob("build/*.whl"))
    assert client.name == f"cutnode-{PROJECT['version']}-py3-none-any.whl"
    assert programs.name.startswith(f"cutnode_programs-{PROJECT['version']}-py3-none-manylinux")
    prefix = install_and_use(client, programs, *PINNED, private=True).parent.parent
    check_commands(prefix)

    [site] = prefix.glob("lib/*/site-packages")
    loaded = run("ldd", *(site / "cutnode_programs/bin").iterdir(), cwd=prefix)
    found = re.findall(r"(\S+)\.so\S* => (\S+)", loaded)
    assert {name for name, path in found if not path.startswith(str(site))} <= SYSTEM_LIBRARIES

    [notices] = site.glob("cutnode_programs-*.dist-info/licenses")
    # One that is linked, one that only another library needs, and one that is all headers.
    for source, licence in {"grpc": "Apache-2.0", "c-ares": "MIT", "cli11": "BSD"}.items():
        assert f"\n{source}=" in (notices / "NOTICE").read_text()
        assert licence in (notices / f"{source}.copyright").read_text()
    assert (notices / "common-licenses/Apache-2.0").is_file()


@pytest.mark.online
def test_the_whole_project_gives_the_client_and_the_programs(install_and_use):
    """From the checkout, whose build it reuses. From a Git URL pip runs the same in a clone."""
    python = install_and_use(ROOT, *PINNED, private=True)
    check_commands(python.parent.parent)


def test_the_projects_git_url_names_the_missing_debian_packages(repository, tmp_path):
    pip = [sys.executable, "-m", "pip", "wheel", "--no-index", "--no-deps", "--no-build-isolation"]
    done = subprocess.run(
        [*pip, f"git+file://{repository}"],
        cwd=tmp_path,
        env=environment(),
        capture_output=True,
        text=True,
    )
    assert done.returncode != 0
    assert re.search(r"apt-get install --no-install-recommends libabsent-dev\s*\n", done.stderr)
    assert "installing with apt-get" not in done.stderr
    assert "Traceback" not in done.stderr


def test_the_package_has_the_projects_version():
    project = re.search(r"project\(cutnode VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert PROJECT["version"] == project[1]
