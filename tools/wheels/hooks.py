"""Hatchling's hooks for the two projects whose wheels hold the programs: this one and the root."""

import os
import runpy
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
CLIENT = ROOT / "client/python"


class ClientAndPrograms(MetadataHookInterface):
    """Describes the root's wheel as the client's, with the programs' commands."""

    def update(self, metadata: dict[str, Any]) -> None:
        client, programs = (
            tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]
            for folder in (CLIENT, HERE)
        )
        metadata.update(client)
        metadata["scripts"] = client.get("scripts", {}) | programs["scripts"]
        # With the client's very version, pip would not put this wheel in place of that one.
        metadata["version"] += "+programs"


class Programs(BuildHookInterface):  # type: ignore[type-arg]
    """Brings build/ up to date as ./run does, and adds what `cmake --install` installs."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if sys.platform != "linux":
            sys.exit(
                "cutnode's programs need Linux. For the client alone, install client/python: "
                "add #subdirectory=client/python to the Git URL."
            )
        run("bash", "-euo", "pipefail", "-c", "source tools/setup.sh; need_programs_for_pip")
        if self.config.get("with-client"):
            runpy.run_path(str(CLIENT / "generate_messages.py"))["generate"]()

        self._prefix = tempfile.TemporaryDirectory(prefix="cutnode-wheel-")
        prefix = Path(self._prefix.name)
        run("cmake", "--install", "build", "--strip", "--prefix", prefix)
        shutil.rmtree(prefix / "lib/systemd")  # Its unit is for /usr.
        build_data["force_include"][str(prefix / "bin")] = "cutnode_programs/bin"
        build_data["shared_data"] |= {str(prefix / n): n for n in ("include", "lib", "share")}
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{sysconfig.get_platform().replace('-', '_')}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._prefix.cleanup()


def run(*command: str | Path) -> None:
    """A command that fails has said why on standard error, and a traceback would bury that."""
    environment = os.environ | {"DESTDIR": ""}
    done = subprocess.run(command, cwd=ROOT, env=environment, stdout=subprocess.DEVNULL)
    if done.returncode != 0:
        sys.exit(done.returncode)
