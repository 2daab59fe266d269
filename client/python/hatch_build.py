"""The build hook: an sdist gets a copy of proto/, and a wheel the modules made from it."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ProtoHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        generator = runpy.run_path(str(Path(self.root, "generate_messages.py")))
        if self.target_name == "sdist":
            build_data["force_include"][str(generator["PROTO"] / "cutnode")] = "proto/cutnode"
        else:
            build_data["artifacts"] += generator["generate"]()
