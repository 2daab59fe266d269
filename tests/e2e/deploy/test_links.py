"""The manual's relative links and pictures lead somewhere, in the repository and once installed."""

import re
import subprocess
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt

import harness

MARKDOWN = MarkdownIt("commonmark").enable("table")


def pages(root):
    return [root / "README.md", *sorted((root / "docs").rglob("*.md"))]


def links(page):
    for block in MARKDOWN.parse(page.read_text()):
        for token in block.children or []:
            if target := token.attrGet("href") or token.attrGet("src"):
                yield target


def anchors(page):
    """The headings' anchors, as GitHub makes them. A repeated one gets -1, -2 and so on."""
    tokens = MARKDOWN.parse(page.read_text())
    seen = Counter()
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            title = "".join(part.content for part in tokens[index + 1].children)
            anchor = re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
            yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
            seen[anchor] += 1


def works(link, page, root):
    url = urlsplit(link)
    if url.scheme:
        return True
    target = (page.parent / unquote(url.path)).resolve() if url.path else page
    if not (target.exists() and target.is_relative_to(root)):
        return False
    return not url.fragment or (target.suffix == ".md" and unquote(url.fragment) in anchors(target))


def broken_links(root):
    return [
        f"{page.relative_to(root)}: {link}"
        for page in pages(root)
        for link in links(page)
        if not works(link, page, root)
    ]


def test_links_work_in_the_repository():
    assert broken_links(harness.ROOT) == []


def test_links_work_in_the_installed_manual(tmp_path):
    install = ["cmake", "--install", harness.BIN.parent, "--component", "manual"]
    subprocess.run([*install, "--prefix", tmp_path], check=True, capture_output=True)
    root = tmp_path / "share/doc/cutnode"
    assert [page.name for page in pages(root)] == [page.name for page in pages(harness.ROOT)]
    assert broken_links(root) == []


def test_each_kind_of_broken_link_is_found(tmp_path):
    good = ["docs", "docs/a.md#the-run-script", "docs/a.md#twice-1", "#top", "https://example.org"]
    bad = ["docs/b.md", "docs/a.md#twice-2", "docs/a.md#comment", "#bottom", ".."]
    Path(tmp_path, "docs").mkdir()
    Path(tmp_path, "docs/a.md").write_text(
        "# The `./run` script\n## Twice\n## Twice\n```\n# comment\n```\n![picture](lost.svg)\n"
    )
    rows = "".join(f"| [text]({link}) |\n" for link in good + bad)
    Path(tmp_path, "README.md").write_text(f"# Top\n\n| links |\n|---|\n{rows}")
    expected = [f"README.md: {link}" for link in bad] + ["docs/a.md: lost.svg"]
    assert broken_links(tmp_path) == expected
