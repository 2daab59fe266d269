"""The man pages and completions, which the programs make from their own options."""

import re
import subprocess

import pytest

import harness

PROGRAMS = ["cutnode", "cutnode-server", "cutnode-verify"]


def generated(program, kind):
    run = harness.run_program(program, "--generate", kind)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


@pytest.mark.parametrize("kind", ["man", "bash", "zsh", "fish"])
@pytest.mark.parametrize("program", PROGRAMS)
def test_every_option_of_the_help_is_there(program, kind):
    command = ["solve"] if program == "cutnode" else []
    usage = harness.run_program(program, *command, "--help").stdout
    flags = re.findall(r"^ +--([a-z-]+)", usage, re.MULTILINE)
    assert len(flags) > 3
    text = generated(program, kind).replace("\\-", "-").replace(" -l ", " --")
    assert [flag for flag in flags if f"--{flag}" not in text] == []


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("cutnode sol", ["solve"]),
        ("cutnode solve tree --pro", ["--proof"]),
        ("cutnode health --pro", []),
        ("cutnode solve tree --file su", ["suite one.txt"]),
        ("cutnode solve tree --threads su", []),
        ("cutnode-server --max-q", ["--max-queue"]),
        ("cutnode-verify su", ["suite one.txt"]),
    ],
)
def test_bash_completes(tmp_path, line, offered):
    (tmp_path / "suite one.txt").touch()
    program = line.split()[0]
    script = f"""{generated(program, "bash")}
        COMP_WORDS=({line}); COMP_CWORD={line.count(" ")}; _{program.replace("-", "_")}
        for word in "${{COMPREPLY[@]}}"; do echo "$word"; done"""
    done = subprocess.run(["bash", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout.splitlines(), done.stderr) == (offered, "")
