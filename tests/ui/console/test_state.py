from ars.desk.views import Settings
from ctc.model.messages import Control, IndicationKind, State
from tests.kit.lamps import at_rest, tell, train_in
from tests.kit.railways import layout
from ui.console.state import DeskState

LAYOUT = layout("A:2 -9- B:2")


def heard(signal):
    news = []
    signal.connect(news.append)
    return news


def test_a_lamp_never_reported_is_unknown():
    assert DeskState(LAYOUT).lamp(IndicationKind.TRACK, "A:1T") is State.UNKNOWN


def test_a_stale_desk_knows_nothing_until_it_is_in_touch_again():
    state = at_rest(LAYOUT)
    state.stale = True
    assert state.lamp(IndicationKind.TRACK, "A:1T") is State.UNKNOWN
    state.stale = False
    assert state.lamp(IndicationKind.TRACK, "A:1T") is State.CLEAR


def test_only_lamps_that_changed_are_announced():
    state = at_rest(LAYOUT)
    news = heard(state.lamps_changed)
    tell(state, (IndicationKind.TRACK, "A:1T", State.OCCUPIED), (IndicationKind.TRACK, "A:2T", State.CLEAR))
    assert news == [[(IndicationKind.TRACK, "A:1T")]]


def test_a_train_that_steps_changes_both_windows():
    state = at_rest(LAYOUT)
    tell(state, trains=(train_in("A:T1/W1"),))
    news = heard(state.windows_changed)
    tell(state, trains=(train_in("A-B:L1/W1"),))
    assert news == [["A-B:L1/W1", "A:T1/W1"]]
    assert state.trains_in("A:T1/W1") == []


def test_the_train_in_front_is_listed_first_until_it_is_removed():
    state = at_rest(LAYOUT)
    tell(state, trains=(train_in("A-B:L1/W1", "1", position=1), train_in("A-B:L1/W1", "2", position=0)))
    assert [train.number for train in state.trains_in("A-B:L1/W1")] == ["2", "1"]
    tell(state, removed=("2",))
    assert [train.number for train in state.trains_in("A-B:L1/W1")] == list(state.trains) == ["1"]


def test_controls_and_settings_stand_until_an_update_replaces_them():
    state = at_rest(LAYOUT)
    control, settings = Control(IndicationKind.SHUNT, "A", State.ON), Settings(manual_signals=("A:11R",))
    news = heard(state.controls_changed)
    tell(state, controls=(control,), settings=settings)
    tell(state)
    assert (state.asked(IndicationKind.SHUNT, "A"), state.settings) == (State.ON, settings)
    tell(state, controls=(), settings=Settings())
    assert (state.asked(IndicationKind.SHUNT, "A"), state.settings) == (None, Settings())
    assert news == [[control], [control]]
