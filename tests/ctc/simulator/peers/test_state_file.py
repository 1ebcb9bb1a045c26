from contextlib import closing

import pytest
from msgspec.structs import replace

from ctc.model.messages import Admit, Control, IndicationKind, Instruct, State
from ctc.protocols.ocs.objects import Contact, Reading
from ctc.simulator.peers.state_file import FORMAT, VERSION, Beginning, Memory
from tests.kit.railways import railway, train
from tests.kit.tables import problems_of, write

BEGAN = Beginning(FORMAT, VERSION, "digest", 100.0, 1e9, 5.0)
INPUTS = [
    (101.5, Control(IndicationKind.POINTS, "A:11", State.REVERSE)),
    (102.0, Admit("1", "A:1", True)),
    (102.0, Reading(Contact.REQUEST, "A-B", State.ON)),
    (103.0, Reading(IndicationKind.SIGNAL, "A:1R", State.PROCEED)),
    (104.0, Instruct(train(railway("A:2 -3- B:2"), 1, "A 8:00", "B 8:05"))),
]


@pytest.fixture
def kept(tmp_path):
    with closing(Memory(tmp_path / "state", BEGAN)) as memory:
        for each in INPUTS:
            memory.keep(*each)
    return tmp_path / "state"


def test_a_field_resumes_with_its_own_clock_and_all_but_a_torn_last_line(kept):
    write(kept, kept.read_bytes() + b'[105.0,{"type":"Con')
    with closing(Memory(kept, replace(BEGAN, unix_s=2e9, speed=1.0))) as memory:
        assert (memory.resumed, memory.beginning, memory.inputs) == (True, BEGAN, INPUTS)
        memory.keep(*INPUTS[0])
    with closing(Memory(kept, BEGAN)) as memory:
        assert memory.inputs == [*INPUTS, INPUTS[0]]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"digest", b"other", "another railway"),
        (b'"version":2', b'"version":3', "newer"),
        (b"Admit", b"Admix", "row 3: this is not a field's state file, or it is damaged"),
        (b"\n", b" ", "not a field's state file"),
    ],
)
def test_a_state_that_cannot_be_resumed_is_refused_untouched(kept, old, new, cause):
    write(kept, content := kept.read_bytes().replace(old, new))
    assert cause in str(problems_of(Memory, kept, BEGAN)[0])
    assert kept.read_bytes() == content


def test_a_state_of_version_1_is_resumed(kept):
    write(kept, kept.read_bytes().replace(b'"version":2', b'"version":1'))
    with closing(Memory(kept, BEGAN)) as memory:
        assert memory.resumed and memory.inputs == INPUTS
