"""The radio link over TCP on loopback, with `meetpass field` in a process of its own."""

import json
from contextlib import contextmanager

import pytest

from ars.desk.commands import ACCEPTED, Caller, ReportRadios, UseRadio
from ars.journal.format import records as r
from ars.journal.format.database import Journal
from ars.runtime.links.radio_entry import RadioEntry
from ctc.base.problems import BadInput
from ctc.model.alarms import AlarmKind
from ctc.protocols.otc.views import Action
from tests.kit.command import meetpass
from tests.kit.field_process import Rig, free_ports, wait_for
from ui.cli.connection import read_field
from ui.cli.running import Running
from ui.console.app import application
from ui.console.window import ConsoleWindow

TEXT = "a" + "本列車因行車調度須暫時停等，敬請見諒。" * 4


def add(rig, text):
    rig.field_file.write_text(rig.field_file.read_text() + text)


@contextmanager
def centre(rig, database):
    running = Running(rig.inputs, "rules", "2026-07-01", database)
    with running.connected(read_field(rig.field_file, rig.inputs.layout), None) as door:
        yield door
        assert door.failure is None


def test_an_emergency_reaches_the_console_and_text_the_train_with_a_fifth_of_the_messages_lost(tmp_path, qtbot):
    scenario, database = tmp_path / "scenario.csv", str(tmp_path / "journal.sqlite")
    scenario.write_text("trouble,target,value\nradio,1,20\nemergency,1,3\n")
    rig = Rig(tmp_path, "krsa", speed=1, options=("--at", "07:50", "--scenario", scenario))
    add(rig, f'[radio]\naddress = "socket://127.0.0.1:{free_ports(1)}"\nanswer_s = 0.1\nretries = 10\n')
    application()
    command = UseRadio("1", Action.DISPLAY, text=TEXT)
    with rig:
        with centre(rig, database) as door:
            window = ConsoleWindow(door)
            window.annunciator.speaker.play = lambda _: None
            qtbot.addWidget(window)
            state, links = window.desk.state, []
            state.links_heard.connect(links.append)
            qtbot.waitUntil(lambda: (AlarmKind.EMERGENCY, "1") in state.alarm_ids, timeout=120_000)
            wait_for(lambda: "The emergency alarm of 1 is acknowledged" in rig.log.read_text())
            assert door.send(command, Caller("Lin", "Desk 1")).result() == ACCEPTED
            wait_for(lambda: f"1 shows: {TEXT}\n" in rig.log.read_text(encoding="utf-8"))
            wait_for(lambda: door.detail("1").result().radio.shown == TEXT)

            def listed():
                return any(frame.headline == "Display text, radio 20001" for view in links for frame in view.frames)

            qtbot.waitUntil(listed, timeout=120_000)
            assert links[-1].radio.up
            window.close()
        with centre(rig, database) as door:
            radio = door.detail("1").result().radio
            assert radio.shown == TEXT and radio.emergencies
    with Journal(database) as journal:
        records = [each for page in journal.recordings()[-1].log_after(-1) for each in r.records(page, "")]
    given = [(each.caller.operator, each.command) for each in records if isinstance(each, r.Commanded)]
    assert [each for each in given if not isinstance(each[1], ReportRadios)] == [("Lin", command)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "address is missing"),
        ('address = "udp://:5"', "cannot begin with udp://"),
        ("address = 5\nfirst_issi = 9\nlast_issi = 8", "is below first_issi"),
        ("address = 5\nanswer_s = nan", "answer_s"),
        ("address = 5\ncrc_start = 1", "crc_start"),
    ],
)
def test_a_mistake_in_the_field_file_is_named(tmp_path, text, cause):
    rig = Rig(tmp_path, "krsa")
    add(rig, f"[radio]\n{text}")
    with pytest.raises(BadInput, match=cause):
        read_field(rig.field_file, rig.inputs.layout)


def test_the_starting_file_is_sound_and_the_analyser_reads_a_message(tmp_path):
    rig, file = Rig(tmp_path, "krsa"), tmp_path / "new.toml"
    assert meetpass("field", "init", "--railway", rig.railway, "--radio", "--tcp", "--out", file).returncode == 0
    assert len(read_field(file, rig.inputs.layout).all(RadioEntry)) == 1
    packet = json.loads(meetpass("decode", "otc", "010A07001F03293327FF").stdout)["Packet"]
    assert packet == {"Packet Num.": 31, "Length": 3, "D_PISI": 41, "OTC Equipment Code": "4PEI-001/A"}
