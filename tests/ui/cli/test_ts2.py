"""ts2 simulations, as both railway and timetable."""

import csv
import json

import pytest

from tests.kit.shared import SHARED, needs_shared, run_tool
from tests.kit.track_plans import ts2
from tests.kit.ts2_lines import single_line


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def in_and_out():
    """A unit comes in at speed, turns round at platform 2, and leaves the way that it came."""
    simulation = ts2()
    stop = {"placeCode": "STN", "mustStop": True, "trackCode": "2"}
    simulation["routes"] |= {"2": {"beginSignal": "3", "endSignal": "7", "directions": {"4": 0}}}
    simulation["services"] = {
        "S1": {
            "lines": [{"placeCode": "OUT"}, stop | {"scheduledArrivalTime": "08:02:00"}],
            "postActions": [{"actionCode": "SET_SERVICE", "actionParam": "S2"}, {"actionCode": "REVERSE"}],
        },
        "S2": {"lines": [stop | {"scheduledDepartureTime": "08:05:00"}, {"placeCode": "OUT"}]},
        "S3": {"lines": [stop, {"placeCode": "OUT"}]},
    }
    simulation["trains"][0] |= {"trainId": "7", "appearTime": "08:00:00", "initialSpeed": 20}
    return simulation


def test_a_unit_enters_at_speed_keeps_its_platform_and_leaves_as_its_next_service(run, tmp_path):
    (tmp_path / "fork.json").write_text(json.dumps(in_and_out()))
    said = run(tmp_path, "simulate --railway fork.json --timetable fork.json --occupations --out day")
    assert "no unit works 1 service, left out: S3" in said
    calls = [(row["train"], row["station"], row["track"]) for row in rows(tmp_path / "day" / "movements.csv")]
    assert calls == [("S1", "OUT", "1"), ("S1", "STN", "2"), ("S2", "STN", "2"), ("S2", "OUT", "1")]
    stays = rows(tmp_path / "day" / "occupations.csv")
    assert [(row["unit"], row["item"]) for row in stays] == [("7", item) for item in "24942"]
    assert float(stays[1]["enter_s"]) - float(stays[0]["enter_s"]) < 20  # From rest it would take 35 s.
    assert float(stays[3]["enter_s"]) > 8 * 3600 + 300 and all(row["leave_s"] for row in stays)


@needs_shared
def test_the_drain_runs_with_no_fault_that_the_independent_audit_can_find(run, tmp_path):
    drain, out = SHARED / "layouts" / "ts2" / "drain.json", tmp_path / "day"
    run(tmp_path, "simulate --occupations --railway", drain, "--timetable", drain, "--out", out)
    audit = run_tool("ts2-audit", drain, out)
    figures = json.loads(audit.stdout.splitlines()[-1])
    assert (figures["ran"], figures["faults"], figures["within_60_s"]) == (16, 0, 1.0)


@pytest.mark.parametrize("seed", range(6))
def test_every_unit_of_a_single_line_finishes_and_the_audit_if_it_is_here_finds_no_fault(run, tmp_path, seed):
    (tmp_path / "line.json").write_text(json.dumps(simulation := single_line(seed)))
    said = run(tmp_path, "simulate --railway line.json --timetable line.json --occupations --out day")
    assert f"{len(simulation['services'])} of {len(simulation['services'])} finished" in said
    if SHARED.is_dir():
        audit = run_tool("ts2-audit", tmp_path / "line.json", tmp_path / "day")
        assert audit.returncode == 0, audit.stdout
