"""`cmake --install` and the Debian package give programs that work away from the checkout."""

import json
import re
import shutil
import subprocess

import pytest

import harness

pytestmark = pytest.mark.slow

BUILD = harness.BIN.parent


def output(*command, **settings):
    done = subprocess.run(command, capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check_installation(prefix):
    names = {program.name for program in (prefix / "bin").iterdir()}
    assert names == {program.name for program in harness.BIN.glob("cutnode*")}
    assert (prefix / "share/cutnode/proto/cutnode/v1/service.proto").is_file()
    assert (prefix / "include/cutnode/plugin.h").is_file()
    for name in names:
        assert (prefix / f"share/man/man1/{name}.1").read_text().startswith(".TH")
        assert name in (prefix / f"share/bash-completion/completions/{name}").read_text()
    assert "DynamicUser=yes" in (prefix / "lib/systemd/system/cutnode.service").read_text()
    assert not list(prefix.rglob("*.wants/cutnode.service"))
    plugin = prefix / "lib/cutnode/plugins/kalah.so"
    assert "kalah" in output(prefix / "bin/cutnode", "games", "--plugin", plugin)

    def solve():
        return subprocess.run(
            ["cutnode", "solve", "connect4", "4453", "--json"],
            env={"PATH": str(prefix / "bin"), "CUTNODE_TABLE": "64MiB"},
            cwd=prefix,
            capture_output=True,
        )

    result = json.loads(solve().stdout)
    assert (result["exact"], result["value"]) == (True, -2)
    # It was the installed server that answered, and not the one in the build folder.
    (prefix / "bin/cutnode-server").unlink()
    assert solve().returncode != 0


def providers(library):
    """The names of the packages, real and virtual, that have this library."""
    lines = output("dpkg-query", "--search", f"*/{library}").splitlines()
    owners = [line.partition(":")[0] for line in lines]
    names = output("dpkg-query", "--show", "--showformat=${Package} ${Provides} ", *owners)
    return set(names.replace(",", " ").split())


def test_cmake_installs_programs_that_do_the_main_job(tmp_path):
    output("cmake", "--install", BUILD, "--prefix", tmp_path)
    check_installation(tmp_path)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="this system builds no .deb")
def test_the_package_names_its_libraries_and_does_the_main_job(tmp_path):
    output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    (package,) = tmp_path.glob("cutnode_*.deb")
    depends = output("dpkg-deb", "--field", package, "Depends")
    depends = {entry.split()[0] for entry in depends.split(",")}
    output("dpkg-deb", "--extract", package, tmp_path / "root")

    headers = output("objdump", "--private-headers", *(tmp_path / "root/usr/bin").iterdir())
    libraries = set(re.findall(r"NEEDED +(lib\S+)", headers))
    assert libraries
    assert [library for library in libraries if not providers(library) & depends] == []
    check_installation(tmp_path / "root/usr")
