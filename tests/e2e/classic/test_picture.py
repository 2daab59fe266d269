"""--picture, through the real Graphviz."""

import json
import re
from xml.etree import ElementTree

import pytest

import harness

EXAMPLE = "[[[[41,5],[12,90]],[[101,80],[20,30]]],[[[10,80],[36,35]],[[50,36],[25,3]]]]"
SVG = "{http://www.w3.org/2000/svg}"
FADED, MAX_TREE, MIN_TREE, CRITICAL = "#aaaaaa", "#d55e00", "#0072b2", "#fff2b3"


@pytest.fixture
def draw(cutnode, tmp_path):
    def drawing(*arguments):
        run = cutnode("solve", *arguments, "--picture", tmp_path / "tree.svg")
        assert (run.returncode, run.stderr) == (0, "")
        return ElementTree.parse(tmp_path / "tree.svg").getroot()

    return drawing


def groups(svg, kind):
    return [group for group in svg.iter(f"{SVG}g") if group.get("class") == kind]


def texts(element):
    return [text.text.replace("\xa0", " ").strip() for text in element.iter(f"{SVG}text")]


def painted(svg, kind, colour):
    return [g for g in groups(svg, kind) if any(colour in part.attrib.values() for part in g)]


def test_the_worked_example(draw):
    svg = draw("tree", EXAMPLE, "--algorithm", "alphabeta")
    nodes = groups(svg, "node")
    assert sum(node.find(f"{SVG}polygon") is not None for node in nodes) == 1 + 4 + 16
    assert sum(node.find(f"{SVG}ellipse") is not None for node in nodes) == 2 + 8
    numbered = {int(t[1][1:]): int(t[0]) for t in map(texts, nodes) if t[1:] and t[1][0] == "#"}
    assert [numbered[n + 1] for n in range(11)] == [41, 5, 12, 90, 101, 80, 10, 36, 35, 50, 36]
    assert len(painted(svg, "node", FADED)) == 7
    assert [texts(node)[0] for node in painted(svg, "node", CRITICAL)] == ["35"] * 5
    assert len(painted(svg, "edge", MAX_TREE)) == 12
    assert len(painted(svg, "edge", MIN_TREE)) == 9
    assert {"≤10", "≥80", "≥36"} <= set(texts(svg))


def test_the_picture_in_the_docs_is_current(draw):
    shown = ElementTree.parse(harness.ROOT / "docs/worked-example.svg").getroot()
    assert sorted(texts(shown)) == sorted(texts(draw("tree", EXAMPLE, "--algorithm", "alphabeta")))


def test_names_stay_text(draw):
    names = ['a"]; b', "<b>x</b>", "&amp; &#65;", "\\N \\n \\", "]]> {a|b}", "é 木 --"]
    tree = json.dumps([{"name": name, "value": 0} for name in [*names, "w" * 255, "\uffff"]])
    svg = draw("tree", tree)
    assert [texts(edge)[0] for edge in groups(svg, "edge")] == [*names, "w" * 24 + "...", "?"]
    assert len(groups(svg, "node")) == len(names) + 3


def test_a_large_search_shows_its_top_and_says_so(draw):
    svg = draw("generated", "width=8,depth=10", "--algorithm", "pvs")
    assert len(groups(svg, "node")) < 1200
    assert "Only the top" in " ".join(texts(svg))
    assert "cut short" in " ".join(texts(svg))


@pytest.mark.parametrize(
    "position", [("tree", "7"), ("connect4", "445566"), ("generated", "width=1,depth=1000")]
)
@pytest.mark.slow
def test_a_root_with_little_to_search_is_drawn(draw, position):
    assert groups(draw(*position), "node")


def test_dot_needs_no_graphviz_and_svg_says_that_it_does(cutnode, tmp_path):
    bare = {"env": {"PATH": tmp_path}, "cwd": tmp_path}
    assert cutnode("solve", "tree", EXAMPLE, "--picture", "t.dot", **bare).returncode == 0
    assert len(re.findall(r"->", (tmp_path / "t.dot").read_text())) == 30
    run = cutnode("solve", "tree", EXAMPLE, "--picture", "t.svg", **bare)
    assert (run.returncode, run.stdout) == (2, "")
    assert "install the package graphviz" in run.stderr
    assert not (tmp_path / "t.svg").exists()


def test_png(cutnode, tmp_path):
    cutnode("solve", "tree", EXAMPLE, "--picture=-o a;b.PNG", cwd=tmp_path)
    assert (tmp_path / "-o a;b.PNG").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--picture", "t.txt"], "must end in .svg"),
        (["--picture", "missing/t.svg"], "cannot write"),
        (["--picture", "t.svg", "--file", "-"], "one position"),
    ],
)
def test_a_picture_that_cannot_be_made_is_refused_before_the_search(
    cutnode, tmp_path, flags, cause
):
    run = cutnode("solve", "connect4:9x9", *flags, cwd=tmp_path, timeout=20)
    assert run.returncode == 2
    assert cause in run.stderr
    assert not list(tmp_path.iterdir())
