"""The log of faults (故障監視), and the notices that the TID console has entered."""

from __future__ import annotations

from collections.abc import Iterable

from markupsafe import Markup

from ctc.base.text import Text, say
from ctc.model.alarms import GRADES, Severity, Topic
from ui.web.faults import Fault
from ui.web.information import Information
from ui.web.rendering import render
from ui.web.screens import parts
from ui.web.visit import Visit

A_PAGE = 50

_DEVICES = {
    Topic.CENTRE: say("Central equipment"),
    Topic.SIGNALLING: say("Signalling equipment"),
    Topic.LINK: say("Transmission"),
    Topic.CROSSING: say("Level crossing"),
    Topic.CATENARY: say("Catenary"),
}


def faults(information: Information, visit: Visit) -> Markup:
    """The centre's own faults belong to no area, and so are shown in all."""
    area, area_of = parts.fault_area(information, visit), information.area_of
    found = [f for f in information.faults.newest_first() if area is None or area_of.get(f.place, area) is area]
    present = [fault for fault in found if not fault.cleared]
    pages = max(1, -(-len(found) // A_PAGE))
    page = min(visit.page, pages)
    shown = [*present, *(fault for fault in found if fault.cleared)][(page - 1) * A_PAGE : page * A_PAGE]
    counts = {"present": len(present), "count": len(found), "page": page, "pages": pages}
    return render("screens/faults", information, visit, area=area, faults=fault_rows(shown), **counts)


def fault_rows(found: Iterable[Fault]) -> list[tuple[Fault, Text, str]]:
    """Each with its kind of equipment, and its tone while it is present."""
    graded = ((fault, *GRADES[fault.kind]) for fault in found)
    return [(fault, _DEVICES[topic], "bad" if grade is Severity.URGENT else "warn") for fault, topic, grade in graded]


def notices(information: Information, visit: Visit) -> Markup:
    current = information.notices.current(information.moment(information.now_s))
    return render("screens/notices", information, visit, notices=current[::-1])
