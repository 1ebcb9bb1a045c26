import json

import pytest

from ctc.protocols.capture import Capture
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.frames import Frame, codec_for
from ctc.protocols.krsa.settings import DEFAULTS, Form, Settings
from tests.kit.tables import write
from ui.cli.main import main

THROW = "09503131000a040001"  # From the firmware's library.
POLL = codec_for(DEFAULTS).encode(Frame(5, m.POLL))
UPDATE = codec_for(DEFAULTS).encode(Frame(5, m.Update(((4, 1),))))


@pytest.fixture
def decode(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main(["decode", *map(str, arguments)])
        return stopped.value.code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    "written", [[THROW], ["09 50 31 31", "00:0A:04:00:01"], ["0x9,0x50,0x31,0x31,0x0,0xa,0x4,0x0,0x1"]]
)
def test_a_frame_is_printed_in_the_specifications_words_however_its_hex_is_written(decode, written):
    status, out, _ = decode("ocs", *written)
    frame = json.loads(out)
    assert (status, frame["RXID_OBJECT"], frame["packets"][0]["RQ_POINTS_COMMAND"]) == (0, "P11", 1)


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["krsa", (POLL[:-2] + b"\0\3").hex()], 1, "the CRC is"),
        (["ocs", THROW[:-2]], 1, "bad frame"),
        (["krsa", "02z"], 2, "hexadecimal"),
        (["krsa", "absent.bin"], 2, "cannot be read"),
        (["krsa", "02", "--set", "crc=1"], 2, "crc_initial"),
    ],
)
def test_what_cannot_be_decoded_fails_with_the_cause(decode, arguments, status, cause):
    code, out, error = decode(*arguments)
    assert (code, out) == (status, "")
    assert cause in error


def test_a_links_settings_are_taken(decode):
    frame = codec_for(Settings(form=Form.CONCENTRATOR, crc_initial=0xFFFF)).encode(Frame(5, m.POLL, 3))
    _, out, _ = decode("krsa", frame.hex(), "--set", "form=concentrator", "--set", "crc_initial=0xFFFF")
    assert json.loads(out)["Station No."] == 3


@pytest.mark.parametrize("form", [bytes, lambda data: f"# a dump\r\n{data.hex(' ')}\r\n".encode("utf-16")])
def test_a_dump_gives_each_frame_and_the_bad_bytes_between(decode, tmp_path, form):
    status, out, error = decode("krsa", write(tmp_path / "dump.txt", form(POLL + b"\xff\xfe" + UPDATE)))
    lines = list(map(json.loads, out.splitlines()))
    assert [(line["offset"], "error" in line) for line in lines] == [(0, False), (7, True), (9, False)]
    assert status == 1
    assert "2 good krsa frames and 1 bad one" in error


def test_a_capture_is_put_together_link_by_link_and_survives_a_torn_end(decode, tmp_path):
    capture = Capture(path := tmp_path / "day.capture")
    capture(1.0, "krsa", "A", True, UPDATE[:4])
    capture(1.1, "krsa", "B", False, POLL)
    capture(1.2, "ocs", "ocs", False, bytes.fromhex(THROW))
    capture(1.3, "krsa", "A", True, UPDATE[4:])
    capture.close()
    write(path, path.read_bytes() + b'{"time_s":1.')
    status, out, _ = decode("krsa", "--file", path)
    lines = [(line["link"], line["to"], line["hex"]) for line in map(json.loads, out.splitlines())]
    assert (status, lines) == (0, [("B", "field", POLL.hex()), ("A", "centre", UPDATE.hex())])
    write(path, path.read_bytes().replace(b'"version":1', b'"version":2'))
    assert "newer" in decode("krsa", path)[2]
