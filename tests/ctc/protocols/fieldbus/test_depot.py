import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ctc.model.messages import Admit, Form, Offer
from ctc.protocols.fieldbus.clock import Clock
from ctc.protocols.fieldbus.depot import MOST_LINE_BYTES, SILENCE_S, DepotCentre, DepotField, Tick
from ctc.protocols.fieldbus.links.depot import DepotEntry
from ctc.protocols.fieldbus.links.link import Setup
from ctc.protocols.transport.address import Address
from tests.kit.field import single_line

ADMIT, FORM = Admit("1", "A:1", True), Form("1", "2")
BEAT = b'{"type":"Beat","version":1}\n'


def pair():
    centre, field = DepotCentre(), DepotField(Clock(1000.0), began_s=900.0)
    field.standing = lambda: [Offer("1", "A")]
    connect(centre, field)
    return centre, field


def connect(centre, field):
    centre.connected(0.0)
    field.connected(0.0)


def exchange(centre, field):
    field.receive(centre.bytes_to_send(0.0), 0.0)
    centre.receive(field.bytes_to_send(0.0), 0.0)


def test_a_new_centre_is_told_the_time_and_the_offers_that_stand():
    centre, field = pair()
    exchange(centre, field)
    tick, offer = centre.heard
    assert (type(tick), tick.began_s, offer) == (Tick, 900.0, Offer("1", "A"))
    assert 1000 <= tick.time_s < 1100


def test_an_instruction_outlives_a_lost_connection_and_an_admission_does_not():
    centre, field = pair()
    centre.send(ADMIT, 1000.0)
    centre.send(FORM, 1000.0)
    for _ in range(2):
        connect(centre, field)
        exchange(centre, field)
    assert field.orders == [FORM]


def test_an_admission_that_is_held_up_is_not_acted_on():
    centre, field = pair()
    centre.send(ADMIT, 950.0)
    exchange(centre, field)
    assert field.orders == []


def test_a_silent_depot_is_hung_up():
    centre, _ = pair()
    assert centre.bytes_to_send(SILENCE_S - 0.1) and not centre.closing
    assert centre.bytes_to_send(SILENCE_S) == b"" and centre.closing


@pytest.mark.parametrize(
    ("data", "cause"),
    [(BEAT.replace(b"1", b"2"), "version 1"), (b"\xff\n", "Bad bytes"), (b"x" * (MOST_LINE_BYTES + 1), "too long")],
    ids=["version", "garbage", "endless"],
)
def test_a_peer_that_speaks_something_else_is_hung_up_with_the_cause(data, cause):
    _, field = pair()
    field.receive(data, 0.0)
    assert field.closing
    assert cause in str(field.faults[0])


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 200)))
def test_any_split_of_the_stream_gives_the_same_orders(cuts):
    centre, field = pair()
    centre.send(FORM, 1000.0)
    centre.send(ADMIT, 2000.0)
    data, edges = centre.bytes_to_send(0.0), [0, *sorted(cuts), None]
    for index in range(len(edges) - 1):
        field.receive(data[edges[index] : edges[index + 1]], 0.0)
    assert field.orders == [FORM, ADMIT]


def test_a_clock_follows_a_reading_that_is_ahead_and_never_goes_back():
    clock = Clock(100.0, 10.0)
    clock.follow(5000.0)
    assert (ahead_s := clock.now_s()) >= 5000
    clock.follow(0.0)
    assert clock.now_s() >= ahead_s


def test_readings_that_waited_through_a_freeze_are_not_taken_for_another_clock():
    link = DepotEntry(address=Address("127.0.0.1:1")).at_centre(Setup(single_line(), (), Clock(1000.0)))

    def notices(*times_s):
        link.plugs[0].end().heard += [Tick(1, time_s, 1.0, 0.0) for time_s in times_s]
        link.take()
        return len(link.take_notices())

    assert [notices(900, 901, 902), notices(1000)] == [0, 0]
    assert [notices(10), notices(11)] == [0, 1]
