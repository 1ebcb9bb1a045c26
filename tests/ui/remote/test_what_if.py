from contextlib import closing

from ars.desk import commands as c
from ars.desk.what_if import WhatIf
from ctc.base.refusal import Reason
from ui.remote.door import RemoteDoor

HOLD = WhatIf(c.HoldTrain("1", "B", 9 * 3600))


def test_what_if_and_the_export_give_the_same_answers_over_the_network(server, log_in):
    with closing(RemoteDoor(log_in("other"))) as door:
        assert door.what_if(HOLD).result().differences
        for question in (HOLD, WhatIf(c.BlockSegment("B:T1", "Works"), 9 * 3600), WhatIf(c.MoveMeet("1", "9", "C"))):
            assert door.what_if(question).result() == server.live.what_if(question).result()
        assert door.situation().result() == server.live.situation().result() is not None
        assert not door.detail("1").result().train.held
    with closing(RemoteDoor(log_in("viewer"))) as door:
        assert door.what_if(HOLD).result().refusal.reason is Reason.NO_PERMISSION
