import pytest

from ctc.protocols.fieldbus.field_file import read_field
from ctc.protocols.fieldbus.links.krsa import KrsaEntry
from ctc.protocols.fieldbus.links.ocs import OcsEntry
from ctc.protocols.fieldbus.starter import starting_file
from ctc.protocols.krsa.settings import Form
from ctc.protocols.transport.address import Address, Scheme
from tests.kit.railways import layout
from tests.kit.tables import problems_of, write

LINE = layout("A:2 -3- B:2 -2- h -2- C:2 -3- D:2")
HEAD = 'format = "meetpass-field"\nversion = 1\n'


@pytest.fixture
def file(tmp_path):
    return lambda text, head=HEAD: write(tmp_path / "field.toml", head + text)


@pytest.mark.parametrize("on_ocs", ["", "B", "ABCD"])
def test_a_starting_file_reaches_every_place_and_stays_on_loopback(file, on_ocs):
    plan = read_field(file(starting_file(LINE, list(on_ocs), 10_000, terminals=False), head=""), LINE)
    assert sorted(place for entry in plan.entries for place in entry.worked()) == list("ABCD")
    assert [place for entry in plan.all(OcsEntry) for place in entry.places] == list(on_ocs)
    assert {address.host for entry in plan.entries for address in entry.addresses()} == {"127.0.0.1"}
    assert not plan.warnings


def test_the_ocs_listener_is_on_loopback_port_10000_without_mdns_unless_the_file_says_otherwise(file):
    (entry,) = read_field(file('[ocs]\nplaces = ["A", "B", "C", "D"]'), LINE).entries
    assert (entry.listen.host, entry.listen.port, entry.mdns) == ("127.0.0.1", 10_000, False)


def test_a_concentrator_has_numbered_stations_and_places_left_out_are_warned_of(file, tmp_path):
    text = (
        '[[krsa]]\nstations = {1 = "A", 2 = "B"}\naddress = "pty:a"\nstandby = "COM4"\nsettings.form = "concentrator"'
    )
    plan = read_field(file(text), LINE)
    (entry,) = plan.all(KrsaEntry)
    assert (entry.stations, entry.settings.form) == ({1: "A", 2: "B"}, Form.CONCENTRATOR)
    assert entry.address.path == str(tmp_path / "a")
    assert "stay unknown: C, D" in str(plan.warnings[0])


def test_every_mistake_is_named_at_once(file):
    text = """
        [depot]
        adress = 10001
        [[krsa]]
        place = "Z"
        address = "http://x"
        baud = "fast"
        [[krsa]]
        place = "h"
        address = "socket://:10000"
        settings = { poll_s = 9, parity = 1 }
        [[krsa]]
        place = "A"
        address = "/dev/ttyS0"
        standby = "/dev/ttyS1"
        [[krsa]]
        place = 7
        address = "/dev/ttyS0"
        [ocs]
        places = ["A", "B"]
        unit = [{ id = "u", place = "A", objects = ["nothing"] }, { id = "v", place = "D" }]
        [radio]
    """
    found = [f"{problem.where}: {problem.cause}" for problem in problems_of(read_field, file(text), LINE)]
    wanted = [
        "depot: there is no key 'adress'; did you mean 'address'?",
        "depot: address is missing",
        "krsa no. 1: address: 'http://x' must be a serial port",
        "krsa no. 1: baud: expected int, got str",
        "krsa no. 1: there is no place 'Z'",
        "krsa no. 2, settings: there is no key 'parity'",
        "krsa no. 2, settings: poll_s must be from 0.25 to 0.5",
        "krsa no. 2: 'h' is a halt",
        "krsa no. 3: only the concentrator form has a standby line",
        "krsa no. 4: place: expected str, got int; write it in quotes",
        "krsa no. 4: /dev/ttyS0 is used by krsa no. 3 already",
        "ocs: place 'A' is worked by krsa no. 3 already",
        "ocs: socket://127.0.0.1:10000 is used by krsa no. 2 already",
        "ocs: unit v is at D, which is not among the places",
        "ocs: unit u: nothing is not an object at A",
        "ocs: Two interlockings would each lock the direction",
        "None: there is no kind of link 'radio'",
    ]
    assert [start for start in wanted if not any(line.startswith(start) for line in found)] == []
    assert len(found) == len(wanted)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD.replace("1", "3"), "newer format"),
        ("version = 1", "not a field file"),
        (HEAD + "[ocs", "not valid TOML"),
        (HEAD, "no place has a link"),
        (HEAD + '[krsa]\nplace = "A"', "must be written as [[krsa]] tables"),
        (HEAD + "krsa = [1]", "must be a table"),
        (HEAD + '[ocs]\nplaces = ["A"]\nunit = [{}]', "id is missing"),
        (HEAD + '[ocs]\nplaces = ["A"]\ntimers.silence_s = 60', "less than 10 s"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(file, text, cause):
    assert cause in str(problems_of(read_field, file(text, head=""), LINE)[0])


@pytest.mark.parametrize(
    ("text", "scheme", "shown"),
    [
        ("4001", Scheme.SOCKET, "socket://127.0.0.1:4001"),
        ("[::1]:4001", Scheme.SOCKET, "socket://[::1]:4001"),
        ("rfc2217://localhost:7?ign_set_control", Scheme.RFC2217, "rfc2217://localhost:7?ign_set_control"),
        ("COM3", Scheme.SERIAL, "COM3"),
        ("/dev/serial/by-path/pci-0000:00:14", Scheme.SERIAL, "/dev/serial/by-path/pci-0000:00:14"),
    ],
)
def test_addresses_are_read_as_engineers_write_them(text, scheme, shown):
    assert (Address(text).scheme, str(Address(text))) == (scheme, shown)


@pytest.mark.parametrize("text", ["", "pty:", "socket://host", "socket://:70000", "0", "a\0b", "socket://a..b:1"])
def test_what_is_no_address_is_refused(text):
    with pytest.raises(ValueError, match=r"address|port"):
        Address(text)
