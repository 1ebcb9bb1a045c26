from ctc.base.text import say
from ctc.protocols.ends import LinkHealth
from ctc.protocols.fieldbus.links.krsa import dialect
from ctc.protocols.krsa import messages as m
from ctc.protocols.krsa.elements import ElementTable
from ctc.protocols.krsa.frames import Frame, codec_for
from ctc.protocols.krsa.settings import DEFAULTS
from ctc.protocols.traffic import Framer, Monitor
from tests.kit.console import LINE
from ui.console.lists.traffic import LinkTraffic


def cells(table):
    return [[column.words(item) for column in table.rows.columns] for item in table.rows.items()]


def test_the_link_screen_shows_retries_round_trips_and_every_frame_but_idle_polls(seat, qtbot):
    desk, encode = seat.window.desk, codec_for(DEFAULTS).encode
    qtbot.addWidget(screen := LinkTraffic(desk))
    assert screen.isHidden()
    monitor, krsa = Monitor(lambda: 8 * 3600), dialect(table=ElementTable(LINE, "B"))
    framer, update = Framer(krsa), encode(Frame(2, m.Update(((4, 1),))))
    for data in (encode(Frame(1, m.ACK)), b"\xff", update[:5], update[5:]):
        monitor.hear("B", krsa, framer, True, data)
    monitor.notice("B", say("The link is lost: {cause}", cause="<b>cut</b>"))
    health = LinkHealth("A", True, 1200, 1199, 0, 0, 0.0123), LinkHealth("B", False, 9, 5, 3, 1, 0.5)
    desk.state.links_heard.emit(monitor.take_view(health))

    assert cells(screen.links) == [["B", "9", "5", "3", "1", ""], ["A", "1,200", "1,199", "0", "0", "12.3 ms"]]
    notice, frame, bad = (row[2:] for row in cells(screen.frames))
    assert notice == ["Notice", "The link is lost: <b>cut</b>"]
    assert frame[0] == "Received" and "B:P11 NP" in frame[1]
    assert bad[1].startswith("Bad frame")
    screen.frames.selectRow(1)
    assert update.hex(" ").upper() in screen.detail.toPlainText()
    assert '"Sequence No.": 2' in screen.detail.toPlainText()
