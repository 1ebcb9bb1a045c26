import random
import re

import pytest

from ctc.base.problems import BadInput
from ctc.layout.elements import Lie
from ctc.layout.file.write import layout_text
from ctc.layout.load import load_layout, parse_layout
from tests.kit.railways import layout
from tests.kit.shared import ROOT
from timetable.formats.tra import read_tra

EXAMPLES = ROOT / "data" / "examples"
TEXT = (EXAMPLES / "harbour.toml").read_text(encoding="utf-8")
HARBOUR = parse_layout(TEXT, "harbour.toml")


def edited(*changes):
    text = TEXT
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def problems(text):
    with pytest.raises(BadInput) as bad:
        parse_layout(text, "harbour.toml")
    return [str(problem) for problem in bad.value.problems]


def test_a_bay_is_reached_only_from_its_branch():
    into_bay = [way.origin for ways in HARBOUR.ways_from.values() for way in ways if way.target == "KIN:T3"]
    assert into_bay == ["KIN-HAR:L1"]
    assert HARBOUR.routes["KIN:2L-T3"].exit is None


def test_moves_across_a_diamond_share_no_points_but_lock_one_circuit():
    one, other = HARBOUR.routes["WES:11R-B2"], HARBOUR.routes["WES:1L-T2"]
    assert not dict(one.points).keys() & dict(other.points).keys()
    assert one.circuits == other.circuits == ("WES:21T",)


def test_a_train_passes_two_home_signals_on_its_way_in():
    ways = HARBOUR.ways_from["KIN-MIL:L1", False]
    assert [[route.name for route in way.routes] for way in ways] == [["1L-3L", "3L-T1"], ["1L-3L", "3L-T2"]]
    assert {route.max_kmh for way in ways for route in way.routes} == {100}


def test_the_loop_is_too_short_for_an_express():
    classes = HARBOUR.railway.classes
    assert classes["1131"].length_m < HARBOUR.tracks["MIL:T2"].length_m < classes["1108"].length_m


def test_what_the_file_leaves_out_is_derived_and_what_it_states_is_kept():
    assert HARBOUR.lines["MIL-EAS:L1"].halts == (("ORC", 2240),)
    assert HARBOUR.lines["MIL-EAS:L1"].speeds == ((2240, 100), (4980, 80))
    assert [HARBOUR.addresses[code] for code in ("WES", "KIN", "MIL", "EAS")] == [1, 2, 30, 3]
    assert [HARBOUR.routes[key].max_kmh for key in ("MIL:1R-T1", "MIL:1R-T2")] == [100, 45]
    assert HARBOUR.window_of["KIN:B1-2T"].circuits == ("KIN:B1-1T", "KIN:B1-2T")
    assert HARBOUR.window_of["MIL:B1-2T"].circuits == ("MIL:B1-2T",)


def test_of_two_paths_to_one_track_the_straight_one_is_the_usual_route():
    one_circuit = edited(('["j2", "p12", 10]] },\n  { name = "13T", links = [', '["j2", "p12", 10], '))
    laid = parse_layout(one_circuit.replace('"11T", "13T"', '"11T"'), "harbour.toml")
    usual, other = (route for route in laid.routes_from["KIN:1R"] if route.onto == "KIN:T1")
    assert ({lie for _, lie in usual.points}, other.name) == ({Lie.NORMAL}, "1R-T1.2")
    assert parse_layout(layout_text(laid), "exported.toml") == laid


def test_the_example_timetable_is_within_what_the_example_railway_allows():
    timetable = read_tra(EXAMPLES / "harbour-timetable.json", HARBOUR.railway)
    assert (len(timetable.trains), timetable.warnings) == (10, ())


MISTAKES = [
    ("version = 1", "version = 3", "newer format"),
    ('format = "meetpass-layout"', "", "not a layout file"),
    ("km = 5,", "km = 5,,", "not valid TOML.*line 17"),
    ("km = 5,", "km = 5，", "line 17.*that is a fullwidth comma"),
    ("km = 5,", 'km = "5",', "section WES-KIN: km must be km"),
    ("km = 5,", "km = nan,", "section WES-KIN: km must be km"),
    ("km = 6,", "km = 7,", "line KIN-MIL:L1: a train runs 6000 m .* sections make 7000 m"),
    ("throw_s = 7", "throws = 7", "place KIN, points 23: there is no key 'throws'; did you mean 'throw_s'"),
    ('towards = "A"', 'towards = "left"', 'place WES, signal 1L: towards must be "A" or "B"'),
    (', node = "out", towards', ", towards", "place WES, signal 1L: node is missing"),
    ('["stop1", "t1b", 320]', '["stop1", "t1b"]', "place WES, circuit 1T: each of links must be two nodes"),
    ('["stop1", "t1b", 320]', '["stopp1", "t1b", 320]', "circuit 1T: there is no node 'stopp1'; did you mean 'stop1'"),
    ('name = "2L", kind', 'name = "1L", kind', "place WES, signal 1L: is defined twice"),
    ('id = "K1"', 'id = "1R"', "electric lock 1R: its id MIL:1R already belongs to place MIL, signal 1R"),
    ('local_name = "西門"', "address = 30", "MIL: address 30 already belongs to WES"),
    ('points = ["11N"]', 'points = ["11R"]', "route 1R-T1: the track runs over points 11N, but the route states 11R"),
    ('points = ["11N"]', "points = []", "route 1R-T1: the track runs over points 11N, but the route states none"),
    ('["11N"], circuits = ["11T"]', '["11N"], circuits = ["21T"]', "route 1R-T1: the track runs over circuits 11T"),
    ('from = "1R", to = "T1"', 'from = "1R", to = "B1"', "route 1R-B1: no track leads .* it leads to T1, T2"),
    ('{ from = "12R"', "#", "place MIL, signal 12R: no route leaves it"),
    ('node = "inner"', 'node = "bend"', "signal 3L: node bend is not at a boundary between two circuits"),
    ('{ name = "13R"', "#", "place KIN, track 3: .* a starting signal must read towards B"),
    ('"3L", kind = "home"', '"3L", kind = "starting"', "signal 3L: leads to track KIN:T1"),
    ('{ name = "24"', "#", "node p24: three links meet here, but no points"),
    ('normal = "p23", reverse = "p24"', 'normal = "t1b", reverse = "p24"', "points 21: its legs lead to p23 and p24"),
    ('"stop3", x = 6, y = 2', '"stop3", x = 6, y = 0.5', "both links of a diamond must be in one circuit"),
    ('"stop3", x = 6', '"stop3", x = 11', "nodes stop3 and t3b have the same x"),
    ('number = 3, circuit = "3T"', 'number = 4, circuit = "3T"', "track 4: tracks must be numbered 1 to 3"),
    ('number = 3, circuit = "3T"', 'number = 3, circuit = "23T"', "track 3: circuit 23T must be one unbroken length"),
    ('circuit = "B1-1T" }', 'circuit = "B9-1T" }', "crossing X1: there is no circuit 'B9-1T'"),
    (', forward = "KIN:A1-1R"', "", "line WES-KIN:L1: block KIN:A1-1T needs a forward signal"),
    ('"WES:B1-2T"', '"HAR:B1-2T"', "circuit HAR:B1-2T must belong to WES or KIN"),
    ('to_home = "2R"', 'to_home = "1R"', "line WES-KIN:L2: signal 1R at KIN already has"),
    ('["MIL", "ORC", "EAS"]', '["MIL", "EAS"]', "every halt between: MIL, ORC, EAS"),
    ("km = 3, tracks = 1, max_kmh = 60", "km = 3, tracks = 2, max_kmh = 60", "section KIN-HAR: needs a .* number = 2"),
    ("windows = [1, 1, 1]", "windows = [1, 1]", "windows cover 2 blocks, but it has 3"),
    ("windows = [1, 1, 1]", 'halts = [["ORC", 900]]', "halt ORC is at 900 m, but the sections put it at 2240 m"),
    ("windows = [1, 1, 1]", "speeds = [[900, 80]]", "the last must hold up to 4980 m"),
    ('kind = "halt"', 'kind = "halt"\naddress = 9', "place ORC: a halt has no address"),
    ("tracks = [3, 2]", "tracks = [4]", "priorities: Kingsmead .* has no track 4"),
    ('code = "*"', 'code = "9"', r"class \* is needed"),
    ("nodes = [", "nodes = [" + "1," * 1001, "place WES: nodes has 1011 entries, and the limit is 1000"),
    ("version = 1", "version = 1\nx = " + "[" * 5000, "not valid TOML"),
]


@pytest.mark.parametrize(("old", "new", "message"), MISTAKES, ids=[message for _, _, message in MISTAKES])
def test_one_mistake_is_reported_once_and_by_name(old, new, message):
    (problem,) = problems(edited((old, new)))
    assert re.search(message, problem)


def test_a_track_that_no_route_reaches_is_reported():
    text = edited(('{ from = "1R", to = "T2"', "#"), ('{ from = "1L", to = "T2"', "#"))
    assert problems(text) == ["harbour.toml, place MIL, track 2: no route reaches it"]


def test_a_line_that_no_route_leads_onto_is_reported():
    text = re.sub(r'.*from = "1[12]R", to = "B2".*', "", layout_text(layout("A:2 =3= B:2")))
    assert problems(text) == ["harbour.toml, place A, line A-B:L2: no route leads onto it"]


def test_lines_may_not_join_without_a_station_track_between_them():
    text = re.sub(r"routes = \[.*?\n\]", "", layout_text(layout("A:1 -3- B:2 -3- C:1")), flags=re.DOTALL)
    loop_made_a_bypass = re.sub(r'.*(name = "12[LR]"|number = 2,).*', "", text)
    assert "place B, signal 1R: leads to line B-C:L1" in problems(loop_made_a_bypass)[0]


def test_mistakes_of_different_kinds_are_all_reported_at_once():
    text = edited(
        ("throw_s = 7", "throws = 7"),
        ('node = "inner"', 'node = "nowhere"'),
        ('points = ["11N"]', 'points = ["11R"]'),
        ('towards = "A"', "towards = 1"),
        ("tracks = [3, 2]", "tracks = [4]"),
    )
    assert len(problems(text)) == 5


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp950", "\r")])
def test_a_layout_file_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "harbour.toml"
    path.write_text(re.sub("#.*", "", TEXT), encoding=encoding, newline=newline)
    assert load_layout(path) == HARBOUR


def damaged(text, dice):
    lines = text.splitlines()
    values = list(re.finditer(r'"[^"\n]*"|(?<== )[\d.]+|\w+(?= =)|\[[^\[\]\n]+\]', text))
    if dice.random() < 0.25:
        index = dice.randrange(len(lines))
        lines[index : index + 1] = dice.choice(([], [lines[index]] * 2))
        return "\n".join(lines)
    victim = dice.choice(values)
    near = [
        v[0] for v in values if abs(v.start() - victim.start()) < 600 and v[0][0].isalpha() == victim[0][0].isalpha()
    ]
    odd = (
        "0",
        "-1",
        "inf",
        "1e300",
        "9" * 400,
        "true",
        '""',
        "[]",
        "{}",
        "[[]]",
        "[{}]",
        "2026-07-01",
        '"a:b"',
        "0.001",
    )
    return text[: victim.start()] + dice.choice(odd if dice.random() < 0.3 else near) + text[victim.end() :]


def test_a_damaged_file_is_refused_with_reasons_or_is_a_layout_that_exports():
    dice, refused = random.Random(3), 0
    for _ in range(200):
        try:
            laid = parse_layout(damaged(TEXT, dice), "harbour.toml")
        except BadInput as bad:
            refused += bool(bad.problems)
        else:
            assert parse_layout(layout_text(laid), "exported.toml") == laid
    assert refused > 100
