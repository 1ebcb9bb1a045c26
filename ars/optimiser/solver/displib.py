"""DISPLIB's JSON files (Kloster, Luteberget, Mannino and Sartor, arXiv:2509.12254)."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import msgspec

from ars.optimiser.solver.model import Operation, Problem, Solution
from ctc.base import problems
from ctc.base.files import MEGABYTE, read_text, refuse

MOST_BYTES = 200 * MEGABYTE
MOST_OBJECTS = 5_000_000
MOST_TRAINS = 10_000
MOST_OPERATIONS = 1_000_000
MOST_PROBLEMS = 50

_PLAIN_WORDS = {
    "Object missing required field": "it has no",
    "Object contains unknown field": "DISPLIB has no field",
    "Invalid enum value": "the only type is 'op_delay', not",
    "Expected": "expected",
    "`int`": "a whole number",
    "`int | null`": "a whole number",
    "`float`": "a fraction",
    "`str`": "text",
    "`bool`": "true or false",
    "`array`": "a list",
    "`object`": "an object",
    ">=": "of at least",
    "<=": "of at most",
    "`": "",
}


def read_problem(path: Path) -> Problem:
    """Raises `BadInput`, which names each mistake's place as a path into the JSON."""
    text = read_text(path, MOST_BYTES)
    if text.count("{") > MOST_OBJECTS:
        raise refuse(path, f"the file has more than the limit of {MOST_OBJECTS:,} objects")
    try:
        problem = _decode(path, text)
    except RecursionError:
        raise refuse(path, "the JSON is nested far deeper than a problem is") from None
    if len(problem.trains) > MOST_TRAINS:
        raise refuse(path, f"the problem has more than the limit of {MOST_TRAINS:,} trains")
    if sum(map(len, problem.trains)) > MOST_OPERATIONS:
        raise refuse(path, f"the problem has more than the limit of {MOST_OPERATIONS:,} operations")
    if found := list(islice(_mistakes(problem), MOST_PROBLEMS)):
        raise problems.BadInput(problems.Problem(str(path), cause, where=where) for where, cause in found)
    return problem


def format_problem(problem: Problem) -> bytes:
    return msgspec.json.encode(problem) + b"\n"


def format_solution(solution: Solution) -> bytes:
    return msgspec.json.encode(solution) + b"\n"


def _decode(path: Path, text: str) -> Problem:
    try:
        # Not strict, since programs that count in floating point write 60 as 60.0.
        return msgspec.json.decode(text, type=Problem, strict=False)
    except msgspec.ValidationError as error:
        cause, _, where = str(error).partition(" - at `$")
        cause = re.sub("|".join(map(re.escape, _PLAIN_WORDS)), lambda word: _PLAIN_WORDS[word[0]], cause)
        cause = cause if where else f"this is not a DISPLIB problem: {cause}"
        raise problems.BadInput([problems.Problem(str(path), cause, where=where.strip(".`"))]) from None
    except msgspec.DecodeError as error:
        raise refuse(path, _syntax_mistake(text) or str(error)) from None


def _syntax_mistake(text: str) -> str | None:
    """The standard library's parser is slower, but it knows the line."""
    try:
        json.loads(text, parse_int=str)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file ends too soon" if cut_short else error.msg.removesuffix(" at").lower()
        return f"this is not valid JSON at line {error.lineno}, character {error.colno}: {cause}"
    return None


def _mistakes(problem: Problem) -> Iterator[tuple[str, str]]:
    for number, train in enumerate(problem.trains):
        if not train:
            yield f"trains[{number}]", "the train has no operations"
        for index, cause in _train_mistakes(train):
            yield f"trains[{number}][{index}]", cause
    for index, term in enumerate(problem.objective):
        if not 0 <= term.train < len(problem.trains):
            yield f"objective[{index}]", f"there is no train {term.train}"
        elif not 0 <= term.operation < len(problem.trains[term.train]):
            yield f"objective[{index}]", f"train {term.train} has no operation {term.operation}"


def _train_mistakes(train: tuple[Operation, ...]) -> Iterator[tuple[int, str]]:
    reached = {0} | {successor for op in train for successor in op.successors}
    for index, op in enumerate(train):
        for successor in op.successors:
            if not 0 <= successor < len(train):
                yield index, f"its successor {successor} does not exist: the last operation is {len(train) - 1}"
            elif successor <= index:
                yield index, f"its successor {successor} must come later in the train's list, so that there is no cycle"
        if not op.successors and index < len(train) - 1:
            yield index, "it has no successors, but only a train's last operation may be its exit"
        if index not in reached:
            yield index, "no operation leads to it, but only a train's first operation may be its entry"
        if op.start_ub is not None and op.start_ub < op.start_lb and index in (0, len(train) - 1):
            yield index, f"its start_ub {op.start_ub} is before its start_lb {op.start_lb}"
