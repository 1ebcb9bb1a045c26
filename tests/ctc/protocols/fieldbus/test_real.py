"""The centre's links against equipment that the tests stand in for, on loopback."""

import socket
import time
from contextlib import suppress
from threading import Thread
from types import SimpleNamespace

import pytest
import serial
import serial.rfc2217

from ctc.interlocking.interlocking import Interlocking
from ctc.model.messages import Control, Indication, IndicationKind, State
from ctc.protocols.fieldbus import real
from ctc.protocols.fieldbus.field_file import read_field
from ctc.protocols.fieldbus.real import NoField, RealField
from ctc.protocols.krsa.station_end import KrsaStation
from tests.kit.field_process import PATIENCE_S, free_ports, wait_for
from tests.kit.railways import layout
from tests.kit.tables import write

LINE = layout("A:2 -3- B:2")
FIRMWARES_REQUEST = bytes.fromhex("12756e69742d3700010a0001013963316600")  # unit-7, site data 9c1f
FIRMWARES_RESPONSE = bytes.fromhex("0d756e69742d37000205000101")


@pytest.fixture
def connect(tmp_path, monkeypatch):
    monkeypatch.setattr(real, "LINKS_WAIT_S", 0)
    head = 'format = "meetpass-field"\nversion = 1\n'
    return lambda text: RealField(read_field(write(tmp_path / "field.toml", head + text), LINE), ())


def dial(port):
    def attempt():
        with suppress(ConnectionRefusedError):
            return socket.create_connection(("127.0.0.1", port), PATIENCE_S)

    return wait_for(attempt)


def ocs(port, more=""):
    return f'[ocs]\nplaces = ["A", "B"]\nlisten = {port}\n{more}'


def test_an_unknown_unit_is_refused_and_logged(connect, caplog):
    with connect(ocs(port := free_ports(1))) as field, dial(port) as unit:
        unit.sendall(FIRMWARES_REQUEST)
        with suppress(ConnectionResetError):
            assert unit.recv(100) == b""
        (notice,) = wait_for(lambda: (view := field.take_view()) and view.notices)
        assert str(notice.text) == "Unit unit-7 is refused: it is unknown"
        assert "Unit unit-7 is refused" in caplog.text
        assert Indication(IndicationKind.LINK, "A", State.OFF) in field.scan()


def test_the_firmware_that_the_file_names_is_answered_as_its_own_library_would(connect):
    unit = 'unit = [{ id = "unit-7", place = "A", profile = "ipocs", site_data_version = "9c1f" }]'
    with connect(ocs(port := free_ports(1), unit)), dial(port) as firmware, firmware.makefile("rb") as stream:
        firmware.sendall(FIRMWARES_REQUEST)
        assert stream.read(len(FIRMWARES_RESPONSE)) == FIRMWARES_RESPONSE


def test_the_listener_can_be_found_by_mdns_when_the_file_asks_for_it(connect):
    from zeroconf import IPVersion, Zeroconf

    kind = "_ipocs._tcp.local."
    with (
        connect(ocs(port := free_ports(1), "mdns = true")),
        Zeroconf(interfaces=["127.0.0.1"], ip_version=IPVersion.V4Only) as finder,
    ):
        found = wait_for(lambda: finder.get_service_info(kind, f"meetpass.{kind}", timeout=1000))
        assert (found.parsed_addresses(), found.port) == (["127.0.0.1"], port)


def test_a_port_that_is_taken_is_reported_and_used_once_it_is_free(connect, caplog):
    with socket.create_server(("127.0.0.1", 0)) as holder, connect(ocs(port := holder.getsockname()[1])):
        wait_for(lambda: "cannot be opened" in caplog.text)
        holder.close()
        dial(port).close()


def test_a_field_that_keeps_the_clock_and_does_not_answer_is_named(connect, monkeypatch):
    monkeypatch.setattr(real, "CLOCK_WAIT_S", 0.2)
    with socket.socket() as deaf, pytest.raises(NoField, match="Start `meetpass field` first"):
        deaf.bind(("127.0.0.1", 0))
        connect(f"{ocs(free_ports(1))}[depot]\naddress = {deaf.getsockname()[1]}")


def serve_rfc2217(listener, station, port, controls):
    """A serial server, with a station on its port."""
    connection, _ = listener.accept()
    with connection, suppress(OSError):
        manager = serial.rfc2217.PortManager(port, SimpleNamespace(write=connection.sendall))
        station.connected(time.monotonic())
        while data := connection.recv(1024):
            station.receive(b"".join(manager.filter(data)), time.monotonic())
            connection.sendall(b"".join(manager.escape(station.bytes_to_send(time.monotonic()))))
            controls += station.take_controls()


def test_a_station_behind_a_serial_server_is_worked_and_a_stale_control_is_not_sent(connect):
    station, port, controls = KrsaStation(LINE, "A"), serial.serial_for_url("loop://"), []
    lamps = {lamp for lamp in Interlocking(LINE, ()).scan() if LINE.place_of[lamp.element] == "A"}
    for lamp in lamps:
        station.report(lamp, 0.0)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        Thread(target=serve_rfc2217, args=(listener, station, port, controls), daemon=True).start()
        address = f"rfc2217://127.0.0.1:{listener.getsockname()[1]}?timeout=60"
        with connect(f'[[krsa]]\nplace = "A"\naddress = "{address}"\nbaud = 19200') as field:
            wait_for(lambda: lamps <= set(field.scan()))
            field.receive(Control(IndicationKind.SHUNT, "A", State.ON), field.now_s() - 11)
            field.receive(call := Control(IndicationKind.CALL, "A", State.ON), field.now_s())
            assert wait_for(lambda: controls) == [call]
            assert port.baudrate == 19200
