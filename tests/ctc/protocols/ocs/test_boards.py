"""The set-up that the commands and the manual give, on a model of a board that has only its id, site data and pins."""

import csv
import re

import pytest

from ctc.layout.load import load_layout
from ctc.model.messages import Control, IndicationKind, State
from ctc.protocols.fieldbus.field_file import read_field
from ctc.protocols.fieldbus.links.ocs import OcsEntry
from ctc.protocols.ocs.centre import Centre
from ctc.protocols.ocs.events import Happening
from ctc.protocols.ocs.units import Kind
from tests.ctc.protocols.ocs.test_firmware import Firmware
from tests.kit.railways import layout
from tests.kit.shared import ROOT
from tests.kit.tables import problems_of, write
from ui.cli.main import main

HARBOUR = ROOT / "data/examples/harbour.toml"
LINE = layout("Z:2 -5- A:2 -5- B:2")


def crc(data):
    """Long division by x^16 + x^12 + x^5 + 1, highest bit first, from all ones."""
    register = 0xFFFF
    for byte in data:
        for bit in reversed(range(8)):
            register = register << 1 & 0xFFFF ^ (0x1021 if (register >> 15 ^ byte >> bit) & 1 else 0)
    return register


class Board(Firmware):
    def __init__(self, unit_id, typed):
        data = rest = bytes.fromhex(typed)
        assert 0 < len(data) <= 100 and 1 <= int(unit_id) <= 0xFFFF
        kinds, self.pins = {}, {}
        while rest:
            (kind, _), body, rest = rest[:2], rest[2 : rest[1] + 1], rest[rest[1] + 1 :]
            name, settings = body.split(b"\0", 1)
            kinds[name.decode()] = {1: Kind.POINTS, 10: Kind.OUTPUT, 11: Kind.INPUT}[kind]
            length, pins = {10: (1, settings), 11: (3, settings[:1])}.get(kind) or (
                (8, settings[2:4]) if settings[1] == 1 else (5, settings[2:3])
            )
            assert len(settings) == length
            self.pins[name.decode()] = [pin + 1 for pin in pins]
        super().__init__(kinds, unit_id, str(crc(data)))
        for name, kind in kinds.items():
            if kind is Kind.POINTS:
                self.states[name] = 1
            self.report(name)  # It does not wait to be accepted.


def field(*arguments):
    with pytest.raises(SystemExit) as stopped:
        main(["field", *map(str, arguments), "--railway", str(HARBOUR)])
    return stopped.value.code


def set_up(folder, *options):
    assert field("init", "--out", folder / "field.toml", *options) == 0
    assert field("boards", "--field", folder / "field.toml", "--out", folder / "boards.csv") == 0
    with (folder / "boards.csv").open(encoding="utf-8", newline="") as file:
        boards = [Board(row["unit"], row["site_data"]) for row in csv.DictReader(file)]
    return read_field(folder / "field.toml", load_layout(HARBOUR)), boards


class Network:
    def __init__(self, plan, boards):
        self.centre, self.now_s = Centre(plan.all(OcsEntry)[0].site(plan.layout)), 0.0
        self.links = [(board, self.centre.accept()) for board in boards]
        for _, end in self.links:
            end.connected(0.0)
        self.run(15)

    def run(self, seconds):
        for _ in range(seconds * 2):
            self.now_s += 0.5
            self.centre.advance(self.now_s)
            for board, end in self.links:
                board.tick(self.now_s)
                inward, board.out = board.out, b""
                end.receive(inward, self.now_s)
                board.receive(end.bytes_to_send(self.now_s), self.now_s)


@pytest.mark.parametrize(
    ("build", "motor", "mdns", "pins"),
    [("esp8266", "servo", True, range(2, 13)), ("esp32", "pulse", False, {13, 18, 19, *range(21, 28), 32, 33} - {24})],
)
def test_boards_set_up_as_the_commands_say_are_admitted_and_clear_a_signal(tmp_path, build, motor, mdns, pins):
    plan, boards = set_up(tmp_path, "--board", build, "--motor", motor)
    (entry,) = plan.entries
    assert (entry.listen.host, entry.listen.port, entry.mdns, plan.warnings) == ("0.0.0.0", 10_000, mdns, ())
    for board in boards:
        used = [pin for each in board.pins.values() for pin in each]
        assert len(set(used)) == len(used) and set(used) <= set(pins)
    wired = {wire.object: list(wire.pins) for unit in entry.unit for wire in unit.wiring}
    assert {name: pins for board in boards for name, pins in board.pins.items()} == wired
    network = Network(plan, boards)
    assert all(health.up for health in network.centre.health()) and len(boards) > len(plan.layout.tracks_at)
    assert {event.happening for event in network.centre.take_events()} == {Happening.CONNECTED}
    route = plan.layout.routes["MIL:1R-T2"]
    assert network.centre.control(Control(IndicationKind.ROUTE, route.id, State.LOCKED), network.now_s) is None
    network.run(10)
    assert [board.states[route.entrance] for board in boards if route.entrance in board.states] == [1]


def test_a_board_that_has_the_site_data_of_other_wiring_is_refused(tmp_path):
    _, boards = set_up(tmp_path, "--board", "esp32", "--ocs", "MIL")
    file = tmp_path / "field.toml"
    file.write_text(file.read_text().replace("pin = 13", "pin = 4", 1))
    centre = Network(read_field(file, load_layout(HARBOUR)), boards).centre
    assert [event.name for event in centre.take_events() if event.happening is Happening.REFUSED] == ["1"]
    assert not centre.health()[0].up


def unit_file(folder, keys, version=2, unit_id="1"):
    text = f"""
        format = "meetpass-field"
        version = {version}
        [ocs]
        places = ["Z", "A", "B"]
        [[ocs.unit]]
        id = "rest"
        place = "A"
        [[ocs.unit]]
        id = "{unit_id}"
        place = "A"
        {keys}
    """
    return write(folder / "field.toml", text)


def wiring(*wires):
    return f'profile = "ipocs"\nwiring = [{", ".join(f"{{ {wire} }}" for wire in wires)}]'


TRACK, POINTS = 'object = "A:1T", pin = 2', 'object = "A:P21", pin = 5'


@pytest.mark.parametrize(
    ("keys", "data"),
    [
        (wiring(TRACK), b"\x0b\x09A:1T\0\x01\xc8\x00"),
        (wiring(TRACK) + "\noccupied_is_on = true", b"\x0b\x09A:1T\0\x01\x00\x02"),
        (wiring('object = "A:11R", pin = 12'), b"\x0a\x08A:11R\0\x0b"),
        (wiring(f'{POINTS}, motor = "servo", sensor = 0, reversed = true'), b"\x01\x0cA:P21\0\x00\x02\x04\x01\x01"),
        (
            wiring(f'{POINTS}, motor = "pulse", right_pin = 7, frog_pin = 9, low_to_throw = true, pulse_s = 0.3'),
            b"\x01\x0fA:P21\0\x09\x01\x04\x06\x00\x00\x01\x03",
        ),
    ],
)
def test_site_data_is_in_the_firmwares_format_and_its_version_is_a_decimal_crc_16(tmp_path, keys, data):
    assert crc(b"123456789") == 0x29B1  # The catalogued check value of CRC-16/CCITT-FALSE.
    site = read_field(unit_file(tmp_path, keys), LINE).all(OcsEntry)[0].site(LINE)
    assert bytes.fromhex(site.boards[0].site_data) == data
    assert site.units["1"].site_data_version == site.boards[0].site_data_version == str(crc(data))


def signals_ok(count):
    names = [f"{signal.id}.ok" for signal in LINE.signals.values() if signal.place == "A"]
    names += [circuit.id for circuit in LINE.circuits.values() if circuit.place == "A"]
    return wiring(*(f'object = "{name}", pin = {pin}' for pin, name in enumerate(names[:count], 2)))


@pytest.mark.parametrize(
    ("keys", "options", "cause"),
    [
        (signals_ok(9), {}, r"unit 1: its site data is 1\d\d bytes and a board holds 100"),
        (wiring(TRACK, 'object = "A:2T", pin = 2'), {}, "pin 2 is wired twice"),
        (wiring(TRACK, 'object = "A:1T", pin = 3'), {}, "A:1T .* is named twice"),
        (wiring('object = "A:1T", pin = 1'), {}, "wiring no. 1: pin: expected int >= 2"),
        (wiring('object = "A:1T"'), {}, "pin is missing"),
        (wiring(f'{TRACK}, motor = "servo"'), {}, "A:1T is an input, so it takes a pin and nothing else"),
        (wiring(POINTS), {}, "A:P21 needs motor"),
        (wiring(f'{POINTS}, motor = "pulse"'), {}, "needs right_pin"),
        (wiring(f'{POINTS}, motor = "servo", right_pin = 6'), {}, "takes no right_pin"),
        (wiring(f'{POINTS}, motor = "servo", reversed = true'), {}, "cannot be reversed without a sensor"),
        (wiring(TRACK).replace("ipocs", "standard"), {}, 'only for profile = "ipocs"'),
        (wiring(TRACK) + '\nsite_data_version = "1"', {}, "leave both out"),
        (wiring(TRACK), {"unit_id": "u" * 30}, "at most 29 bytes"),
        (wiring(TRACK), {"version": 1}, "need version = 2"),
    ],
    ids=lambda each: each[-30:] if isinstance(each, str) else "",
)
def test_wiring_that_no_board_could_work_is_refused_with_its_cause(tmp_path, keys, options, cause):
    (problem,) = problems_of(read_field, unit_file(tmp_path, keys, **options), LINE)
    assert re.search(cause, str(problem))


@pytest.mark.parametrize(
    ("keys", "version", "warning"),
    [
        ('objects = ["A:1T"]\nsite_data_version = "41642"', "41642", None),
        ('objects = ["A:1T"]\nsite_data_version = "9c1f"', "9c1f", "never 9c1f"),
        ('objects = ["A:1T"]\nsite_data_version = "65536"', "65536", "never 65536"),
        ('objects = ["A:1T"]', "43db57bd", "never 43db57bd"),
        (
            f'objects = {[f"{each}.ok" for each in LINE.signals if each[0] == "A"]}\nsite_data_version = "7"',
            "7",
            "bytes",
        ),
    ],
)
def test_a_version_1_unit_means_what_it_did_with_a_warning_if_no_board_could_be_it(tmp_path, keys, version, warning):
    plan = read_field(unit_file(tmp_path, f'profile = "ipocs"\n{keys}', version=1), LINE)
    assert plan.all(OcsEntry)[0].site(LINE).units["1"].site_data_version == version
    assert [warning in each.cause for each in plan.warnings] == [True] * bool(warning)


def test_the_manuals_field_file_is_sound_and_a_board_could_be_its_firmware_unit(tmp_path):
    text = re.search(r"```toml\n(.*?)```", (ROOT / "docs/operations/field.md").read_text(encoding="utf-8"), re.S)[1]
    east = load_layout(ROOT / "data/railways/east")
    site = read_field(write(tmp_path / "field.toml", text), east).all(OcsEntry)[0].site(east)
    (unit,) = (unit for unit in site.units.values() if unit.profile.name == "ipocs")
    assert unit.site_data_version.isdecimal()
    board = Board(unit.id, site.boards[0].site_data)
    assert board.kinds == unit.objects and f"{unit.site_data_version}\0".encode() in board.out
