import json

import pytest

from ars.optimiser.solver import displib
from ars.optimiser.solver.displib import format_problem, read_problem
from ctc.base.problems import BadInput
from tests.kit.dispatching import random_problem

EXIT = {"successors": []}
TERM = {"type": "op_delay", "train": 0, "operation": 1}


def document(first=None, term=None):
    return json.dumps({"trains": [[{"successors": [1], **(first or {})}, EXIT]], "objective": [TERM | (term or {})]})


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "p.json").write_text(text, encoding=encoding)
    return read_problem(tmp_path / "p.json")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_written_problem_reads_back_the_same(tmp_path, encoding):
    problem = random_problem(1, trains=5, length=8, resources=4)
    text = format_problem(problem).decode()
    assert read(tmp_path, text, encoding) == problem
    assert "null" not in text and all(term["type"] == "op_delay" for term in json.loads(text)["objective"])


def test_a_whole_number_may_be_written_with_a_point(tmp_path):
    assert read(tmp_path, document({"min_duration": 60.0})).trains[0][0].min_duration == 60


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ('{"trains": [\n[}', "not valid JSON at line 2, character 2"),
        (document()[:-9], "the file ends too soon"),
        ("[]", "not a DISPLIB problem: expected an object, got a list"),
        ('{"events": []}', "not a DISPLIB problem: it has no trains"),
        ('{"notes": ' + "[" * 100_000, "nested far deeper"),
        ('{"trains": [[]], "objective": []}', "trains[0]: the train has no operations"),
        (document({"min_duration": -1}), "trains[0][0].min_duration: expected a whole number of at least 0"),
        (document({"min_duration": 1.5}), "trains[0][0].min_duration: expected a whole number, got a fraction"),
        (document({"start_lb": 10**30}), "trains[0][0].start_lb: expected a whole number of at most"),
        (document({"start_lb": 9, "start_ub": 5}), "trains[0][0]: its start_ub 5 is before its start_lb 9"),
        (document({"min_duraton": 5}), "trains[0][0]: DISPLIB has no field min_duraton"),
        (document({"resources": [{}]}), "trains[0][0].resources[0]: it has no resource"),
        (document({"successors": [7]}), "trains[0][0]: its successor 7 does not exist"),
        (document({"successors": [0, 1]}), "trains[0][0]: its successor 0 must come later"),
        (document({"successors": []}), "trains[0][1]: no operation leads to it"),
        (document(term={"train": 3}), "objective[0]: there is no train 3"),
        (document(term={"operation": -1}), "objective[0]: train 0 has no operation -1"),
        (document(term={"type": "fuel"}), "objective[0].type: the only type is 'op_delay', not 'fuel'"),
    ],
    ids=lambda value: value[:40],
)
def test_a_malformed_problem_gets_the_place_and_the_cause(tmp_path, text, message):
    with pytest.raises(BadInput) as refusal:
        read(tmp_path, text)
    assert message in str(refusal.value) and "p.json" in str(refusal.value)


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_OBJECTS", "MOST_TRAINS", "MOST_OPERATIONS"])
def test_a_problem_past_a_limit_is_refused(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(displib, limit, 0)
    with pytest.raises(BadInput, match="than the limit of"):
        read(tmp_path, document())
