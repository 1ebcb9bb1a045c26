"""The manual names only pages, commands, options and classes that exist."""

import re
import shlex
from pkgutil import resolve_name

import pytest
from typer.main import get_command

from tests.kit.shared import ROOT
from ui.cli.main import application

PAGES = {page: page.read_text(encoding="utf-8") for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md"))}
GUIDES = ("dispatcher", "planner", "supervisor", "administrator")


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)


def links(page):
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    """As GitHub makes them from the headings."""
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in re.findall(r"(?m)^#+ (.*)", prose(page))}


def test_every_link_leads_to_a_page_and_a_heading():
    broken = [
        f"{page.name}: {target.name}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_index_lists_every_page():
    index = ROOT / "docs" / "README.md"
    assert set(PAGES) - {target for target, _ in links(index)} == {index, ROOT / "README.md"}


@pytest.mark.parametrize("guide", GUIDES)
def test_a_guide_gives_commands_that_the_program_accepts(guide):
    lines = re.findall(r"(?m)^meetpass (.*)", PAGES[ROOT / "docs" / "guide" / f"{guide}.md"])
    assert lines
    for words in map(shlex.split, lines):
        assert all((ROOT / word).exists() for word in words if word.startswith("data/"))
        command = get_command(application(words[0]))
        while hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        command.make_context("meetpass", words)  # It raises for an option that is unknown, missing or out of range.


def test_the_glossary_names_real_classes_and_the_windows_own_chinese():
    rows = re.findall(r"(?m)^\| (.+?) \| .+? \| (.*?) ?\| `(.+)` \|$", PAGES[ROOT / "docs/reference/glossary.md"])
    catalogues = (path for path in (ROOT / "ui" / "language").rglob("*") if path.suffix in (".ts", ".po"))
    chinese = "".join(path.read_text(encoding="utf-8") for path in catalogues)
    assert len({term for term, _, _ in rows}) == len(rows) > 30
    assert [name for _, _, name in rows if not isinstance(resolve_name(name), type)] == []
    assert [word for _, word, _ in rows if word not in chinese] == []
