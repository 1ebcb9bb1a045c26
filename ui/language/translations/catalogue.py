"""Collects every sentence that the console can show, for Qt Linguist.

`lupdate` cannot be used: most sentences are made with `say`, in packages that know nothing of Qt.
"""

from __future__ import annotations

import ast
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from string import Formatter
from xml.etree import ElementTree

import PySide6

from ui.language.words import CONTEXT, LANGUAGES, TRANSLATIONS

ROOT = Path(__file__).parents[3]
SOURCES = ("ctc", "timetable", "ars", "ui")
NOTE = "Translated by a language model, in the terms of Taiwan Railway's CTC and ARS specification."


def linguist_files() -> dict[str, Path]:
    return {code: TRANSLATIONS / f"{CONTEXT}_{code}.ts" for code in LANGUAGES if code != "en"}


def templates() -> dict[str, str]:
    """Each template that has words in it, with the first file that uses it."""
    found: dict[str, str] = {}
    for path in (path for folder in SOURCES for path in sorted((ROOT / folder).rglob("*.py"))):
        for template in literals(path.read_text(encoding="utf-8")):
            if any(words.strip() for words, *_ in Formatter().parse(template)):
                found.setdefault(template, path.relative_to(ROOT).as_posix())
    return found


def literals(source: str) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(
                func=ast.Name(id="say" | "tr") | ast.Attribute(attr="say" | "tr"),
                args=[ast.Constant(value=str(template)), *_],
            ):
                yield template


def gaps(template: str) -> set[str]:
    return {name for _, name, _, _ in Formatter().parse(template) if name is not None}


def read_translations(path: Path) -> dict[str, str]:
    """The finished ones."""
    messages = ElementTree.parse(path).iter("message") if path.exists() else ()
    return {
        message.findtext("source", ""): translation.text
        for message in messages
        if (translation := message.find("translation")) is not None and translation.text and not translation.get("type")
    }


def write_translations(path: Path, language: str, translations: Mapping[str, str]) -> list[str]:
    """Returns the templates that are still to be translated."""
    root = ElementTree.Element("TS", version="2.1", language=language, sourcelanguage="en")
    root.append(ElementTree.Comment(f" {NOTE} "))
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = CONTEXT
    wanted = templates()
    for template, file in sorted(wanted.items()):
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = template
        ElementTree.SubElement(message, "extracomment").text = file
        unfinished = {} if template in translations else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", unfinished).text = translations.get(template, "")
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode", short_empty_elements=False)
    path.write_text(f'<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n{body}\n', encoding="utf-8")
    return [template for template in wanted if template not in translations]


def compile_translations(path: Path) -> None:
    lrelease = Path(PySide6.__file__).parent / ("lrelease.exe" if sys.platform == "win32" else "lrelease")
    subprocess.run([lrelease, "-silent", "-nounfinished", path, "-qm", path.with_suffix(".qm")], check=True)
