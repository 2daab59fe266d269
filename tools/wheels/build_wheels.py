"""Leaves two wheels in build/: the client's, and a manylinux one of the programs.

`./run package` runs this, with the Debian packages that the build needs as arguments.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUILD = ROOT / "build"

# A Debian copyright file refers to these texts, and does not repeat them.
COMMON_LICENCES = Path("/usr/share/common-licenses")
NOTICE = """\
The programs in this wheel use the libraries below, as Debian builds them. The shared ones are in
cutnode_programs.libs, changed only in their names and search paths, and can be replaced there.

Each one's copyright and licence are in the file that is named after its source package. The texts
that those files place in /usr/share/common-licenses are in common-licenses/.
On Debian, `apt-get source PACKAGE=VERSION` gets a library's source code.

"""


def output(*command: str | Path, cwd: Path | None = None) -> str:
    # auditwheel looks on PATH for patchelf, and Debian's is too old for it.
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}{done.stderr}run: failed: {' '.join(map(str, command))}")
    return done.stdout


def make(folder: Path, *command: str | Path, cwd: Path | None = None) -> Path:
    """Runs a Python tool whose last argument is to be a new folder, and gives what it put there."""
    folder.mkdir()
    output(sys.executable, "-m", *command, folder, cwd=cwd)
    [product] = folder.iterdir()
    return product


def packages_with(libraries: Iterable[Path]) -> set[str]:
    """The Debian packages that auditwheel copied these from. It adds a hash to each one's name."""
    names = [re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name) for library in libraries]
    owners = output("dpkg-query", "--search", *(f"*/lib/*/{name}" for name in names))
    return {line.partition(":")[0] for line in owners.splitlines()}


def write_notices(packages: set[str], folder: Path) -> None:
    fields = "--showformat=${source:Package} ${source:Version} ${Package}\n"
    rows = [row.split() for row in output("dpkg-query", "--show", fields, *packages).splitlines()]
    shutil.copytree(COMMON_LICENCES, folder / COMMON_LICENCES.name)
    for source, _, package in rows:
        shutil.copyfile(f"/usr/share/doc/{package}/copyright", folder / f"{source}.copyright")
    sources = sorted({f"{source}={version}\n" for source, version, _ in rows})
    (folder / "NOTICE").write_text(NOTICE + "".join(sources))


def build_programs_wheel(work: Path, build_packages: list[str]) -> Path:
    plain = make(work / "plain", "hatchling", "build", "-t", "wheel", "-d", cwd=HERE)
    repaired = make(work / "repaired", "auditwheel", "repair", plain, "-z", "0", "-w")
    tree = make(work / "tree", "wheel", "unpack", repaired, "-d")
    # Headers, static libraries and .proto files end up inside the programs.
    packages = {name for name in build_packages if name.endswith(("-dev", "-proto"))}
    packages |= packages_with((tree / "cutnode_programs.libs").iterdir())
    [metadata] = tree.glob("*.dist-info")
    write_notices(packages, metadata / "licenses")
    return make(work / "packed", "wheel", "pack", tree, "-d")


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="wheels-", dir=BUILD) as folder:
        work = Path(folder)
        client = ROOT / "client/python"
        wheels = [
            make(work / "client", "hatchling", "build", "-t", "wheel", "-d", cwd=client),
            build_programs_wheel(work, sys.argv[1:]),
        ]
        for stale in BUILD.glob("cutnode*.whl"):  # `pip install build/*.whl` must meet one version.
            stale.unlink()
        for wheel in wheels:
            print(wheel.replace(BUILD / wheel.name))


if __name__ == "__main__":
    main()
