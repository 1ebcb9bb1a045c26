import pytest

from ctc.layout.load import load_layout
from ctc.model.scenario import Incident, Trouble
from ctc.scenarios.incidents import NEEDS, IncidentForm, read_delays, read_scenario
from ctc.scenarios.targets import Kind
from tests.kit.railways import train
from tests.kit.tables import problems_of, write, write_railway
from ui.cli.shipped import DEMO_RAILWAY


@pytest.fixture(scope="module")
def layout(tmp_path_factory):
    return load_layout(write_railway(tmp_path_factory.mktemp("railway")))


@pytest.fixture(scope="module")
def trains(layout):
    return [train(layout.railway, 101, "0900 8:00", "0920 8:05 8:06", "7360 8:15")]


def test_a_delay_names_its_station_by_code_alias_or_name(tmp_path, layout, trains):
    path = write(tmp_path / "d.csv", "Train;Station;Seconds\n101;901;60\n101;八堵;1.200\n")
    assert read_delays(path, layout.railway, trains) == (
        Incident(Trouble.DELAY, "101", value=60, place="0900"),
        Incident(Trouble.DELAY, "101", value=1200, place="0920"),
    )


def test_a_delay_needs_a_real_departure_and_is_given_once(tmp_path, layout, trains):
    rows = "102,0900,1", "101,0910,1", "101,7360,1", "101,0900,-5", "101,0900,5", "101,Bady,5"
    path = write(tmp_path / "d.csv", "\n".join(("train,station,seconds", *rows)))
    causes = "no train '102'", "does not stop", "ends its run", "from 0", "row 5 already", "did you mean 'Badu'"
    problems = problems_of(read_delays, path, layout.railway, trains)
    for row, (problem, cause) in enumerate(zip(problems, causes, strict=True), 2):
        assert problem.row == row
        assert cause in problem.cause


@pytest.mark.parametrize(
    ("trouble", "station", "target", "element"),
    [
        ("points", "", "0920:P11", "0920:P11"),
        ("points", "Badu", "11", "0920:P11"),
        ("points", "Badu", "p11", "0920:P11"),
        ("Signal", "Badu", "1r", "0920:1R"),
        ("track circuit", "八堵", "11T", "0920:11T"),
        ("track_circuit", "920", "track 2", "0920:2T"),
        ("block", "Keelung", "3", "0900:T3"),
        ("block", "Badu", "Ruifang", "0920-7360:L1"),
        ("block", "Badu", "Keelung line 2", "0900-0920:L2"),
        ("block", "Sankeng", "0920 1", "0900-0920:L1"),
        ("link", "Badu", "", "0920"),
        ("link", "", "Badu", "0920"),
        ("lose", "Badu", "1T", "0920:1T"),
        ("stall", "", "101", "101"),
        ("processor", "", "", ""),
    ],
)
def test_a_target_is_named_by_id_or_as_the_panel_shows_it(layout, trains, trouble, station, target, element):
    assert IncidentForm(layout, trains).parse(trouble, station, target).target == element


@pytest.mark.parametrize(
    ("cells", "column", "cause"),
    [
        (("flood", "Badu"), "trouble", "not one of"),
        (("block", "Badu", "Keelung"), "target", "could be 'Keelung line 1' or 'Keelung line 2'"),
        (("block", "Badu", "3"), "target", "it has track 1, track 2"),
        (("points", "", "P11"), "target", "give the station too"),
        (("points", "Keelung", "0920:P11"), "target", "Keelung has no points"),
        (("signal", "", "0920:P11"), "target", "not the id of any signal"),
        (("link", "Sankeng"), "target", "is a halt"),
        (("stall", "Badu", "101"), "station", "not tied to a station"),
        (("speed", "Badu", "1"), "value", "needs a value in km/h"),
        (("speed", "Badu", "1", "", "", "0"), "value", "from 5"),
        (("link", "Badu", "", "", "", "5"), "value", "has no value"),
        (("link", "Badu", "", "9:00", "8:00"), "until", "later than the start"),
        (("delay", "", "101", "", "9:00", "60"), "until", "lasts for its value"),
    ],
)
def test_a_mistaken_incident_is_refused_at_its_column(layout, trains, cells, column, cause):
    (problem,) = problems_of(IncidentForm(layout, trains).parse, *cells)
    assert problem.column == column
    assert cause in problem.cause


def test_an_incident_may_last_past_midnight(tmp_path, layout, trains):
    path = write(tmp_path / "s.csv", "trouble,station,target,from,until,value\nspeed,Badu,2,23:30,00:30,25\n")
    assert read_scenario(path, layout, trains) == (Incident(Trouble.SPEED, "0920:T2", 84_600, 88_200, 25),)


@pytest.fixture(scope="module")
def east():
    return load_layout(DEMO_RAILWAY)


@pytest.mark.parametrize("trouble", Trouble)
def test_every_trouble_can_befall_whatever_a_station_lists_for_it(east, trouble):
    form, needs = IncidentForm(east), NEEDS[trouble]
    value = str(needs.value.most) if needs.value else ""
    if Kind.TRAIN in needs.kinds:
        cases = [("", "302", "302")]
    elif Kind.PLACE in needs.kinds:
        cases = [(place, "", place) for place in east.tracks_at]
    else:
        cases = [(p, *named) for p in east.tracks_at for named in form.targets.at(needs.kinds, p).items()]
    assert cases or not needs.kinds
    for station, name, element in cases or [("", "", "")]:
        incident = form.parse(trouble, station, name, value=value)
        assert (incident.trouble, incident.target) == (trouble, element)
