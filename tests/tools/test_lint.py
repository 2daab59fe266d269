"""The linter's check that proto/ breaks no client of the release."""

import shutil

import pytest

import lint

pytestmark = pytest.mark.skipif(
    not (lint.VENV_BIN / "buf").exists(), reason="buf is missing; ./run lint installs it"
)

FIELD = "  string game = 1;"


def edited_api(tmp_path, replacement):
    """A copy of proto/ in which `Position.game` is replaced."""
    proto = shutil.copytree(lint.ROOT / "proto", tmp_path / "proto")
    file = proto / "cutnode/v1/position.proto"
    before, found, after = file.read_text().partition(FIELD)
    assert found
    file.write_text(before + replacement + after)
    return proto


def test_a_new_field_passes(tmp_path):
    assert lint.keeps_released_api(edited_api(tmp_path, FIELD + " string added = 999;"))


@pytest.mark.parametrize(
    ("replacement", "complaint"),
    [
        ("string title = 1;", 'changed name from "game" to "title"'),
        ("", "was deleted"),
        ("string game = 999;", "was deleted"),
        ("int32 game = 1;", "changed type"),
    ],
    ids=["renamed", "removed", "renumbered", "retyped"],
)
def test_a_changed_field_fails(tmp_path, capfd, replacement, complaint):
    assert not lint.keeps_released_api(edited_api(tmp_path, replacement))
    assert complaint in capfd.readouterr().out


def test_a_clone_without_the_release_fails(monkeypatch, capfd):
    monkeypatch.setattr(lint, "RELEASE", "0" * 40)
    assert not lint.keeps_released_api(lint.ROOT / "proto")
    assert "git fetch --unshallow" in capfd.readouterr().out
