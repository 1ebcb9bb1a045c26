"""The log of faults (故障監視), and the notices that the TID console has entered."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import datetime
from urllib.parse import urlencode

from ctc.base.text import say
from ctc.model.alarms import GRADES, Severity, Topic
from ui.server.wire import API
from ui.web.faults import Fault
from ui.web.information import Information
from ui.web.markup import Content, Tag, h
from ui.web.notices import Notice
from ui.web.screens import parts
from ui.web.screens.parts import NOTHING, badge, place, row, table
from ui.web.visit import Visit

A_PAGE = 50

_DEVICES = {
    Topic.CENTRE: say("Central equipment"),
    Topic.SIGNALLING: say("Signalling equipment"),
    Topic.LINK: say("Transmission"),
    Topic.CROSSING: say("Level crossing"),
    Topic.CATENARY: say("Catenary"),
}
_FAULTS = (
    *((say("No."), ""), (say("Time"), "date"), (say("Fault"), ""), (say("Area"), "wide"), (say("Equipment"), "wide")),
    *((say("Part"), "wide"), (say("State"), "end")),
)
_NOTICES = (
    (say("Train"), ""),
    (say("What is shown"), ""),
    (say("Entered"), "wide"),
    (say("Shown until"), "date"),
    ("", "end"),
)


def _dated(moment: datetime) -> Content:
    return h("time", f"{moment:%H:%M:%S}"), h("small", f"{moment:%Y-%m-%d}")


def _change(**keys: str | int) -> Tag:
    """It puts a record into the page's form. The style hides it on a page that has none."""
    return h("button.plain", say("Amend"), type="button", data_fill=urlencode(keys))


def _unstored(information: Information) -> Content:
    cause = information.store_fault
    return h("p.halted.sentence", say("{name}", name=cause)) if cause else None


def faults(information: Information, visit: Visit) -> Content:
    """The centre's own faults belong to no area, and so are shown in all."""
    area, area_of = parts.fault_area(information, visit), information.area_of
    found = [f for f in information.faults.newest_first() if area is None or area_of.get(f.place, area) is area]
    present = [fault for fault in found if not fault.cleared]
    pages = max(1, -(-len(found) // A_PAGE))
    page = min(visit.page, pages)
    shown = [*present, *(fault for fault in found if fault.cleared)][(page - 1) * A_PAGE : page * A_PAGE]
    turns = (
        h("a", say("Newer"), href=visit.again(page=page - 1)) if page > 1 else None,
        say("Page {page} of {pages}", page=page, pages=pages),
        h("a", say("Older"), href=visit.again(page=page + 1)) if page < pages else None,
    )
    counts = say("{present} present, {count} on record", present=len(present), count=f"{len(found):,}")
    return (
        h("h1", parts.area_label(area) if area else say("Every area"), h("small", counts)),
        _unstored(information),
        faults_table(information, shown),
        h("p.pages", turns) if pages > 1 else None,
    )


def faults_table(information: Information, found: Iterable[Fault]) -> Tag:
    return table(_FAULTS, (_fault(information, each) for each in found), say("No faults"))


def _fault(information: Information, fault: Fault) -> Tag:
    topic, severity = GRADES[fault.kind]
    found = ((say("Cause"), fault.cause), (say("Remark"), fault.remark))
    state = badge("bad" if severity is Severity.URGENT else "warn", say("Present"))
    return row(
        _FAULTS,
        fault.number or NOTHING,
        _dated(fault.raised),
        (
            _change(number=fault.number) if fault.number else None,
            h("div.sentence", fault.text),
            (h("small", h("b", title), " ", text) for title, text in found if text),
        ),
        parts.area_label(information.area_of.get(fault.place)),
        _DEVICES[topic],
        fault.subject or NOTHING,
        (badge("good", say("Recovered")), h("small", f"{fault.cleared:%m-%d %H:%M}")) if fault.cleared else state,
        style="past" if fault.cleared else "",
    )


def summary(information: Information, notice: Notice) -> Content:
    said: list[Content] = [
        h("b", place(information, notice.station)) if notice.station else None,
        (say("Cancelled from here on") if notice.station else say("Cancelled")) if notice.cancelled else None,
        None if notice.late_min is None else say("{minutes} min late", minutes=notice.late_min),
        say("Track {number}", number=notice.track) if notice.track else None,
        notice.text,
    ]
    return [(" · " if at else "", each) for at, each in enumerate(filter(None, said))]


def notices(information: Information, visit: Visit) -> Content:
    current = reversed(information.notices.current(information.moment(information.now_s)))
    rows = (_notice(information, visit, notice) for notice in current)
    return h("h2", say("On the terminals now")), _unstored(information), table(_NOTICES, rows, say("No notices"))


def _notice(information: Information, visit: Visit, notice: Notice) -> Tag:
    journey = information.journeys.get(notice.train)
    outlasts = notice.whole_run and information.is_to_run(notice.train, notice.day)
    withdraw = h("button.plain", say("Withdraw"))
    return row(
        _NOTICES,
        parts.train_cell(information, visit, journey) if journey else notice.train or NOTHING,
        summary(information, notice),
        (f"{notice.entered:%H:%M}", h("small", notice.author)),
        h("span.wraps", say("The end of its run")) if outlasts else _dated(notice.until),
        h(
            "div.actions",
            _change(train=notice.train, station=notice.station) if notice.train else None,
            h("form", withdraw, action=f"{API}/notices/{notice.number}", data_send="DELETE"),
        ),
    )
