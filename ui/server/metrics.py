"""The figures that Prometheus collects."""

from __future__ import annotations

from collections import Counter as Tally
from collections.abc import Callable, Iterator

from prometheus_client import CollectorRegistry, Counter, Histogram, Metric, ProcessCollector
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily
from prometheus_client.registry import Collector

from ars.desk.views import Progress
from ctc.model.alarms import Severity
from ctc.model.messages import IndicationKind, State
from ui.server.hub import Hub
from ui.server.logins import Logins
from ui.server.wire import Standing

BUCKETS_S = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)


class Metrics(Collector):
    def __init__(self, hub: Hub, logins: Logins, database_fault: Callable[[], str | None]) -> None:
        self._hub, self._logins, self._database_fault = hub, logins, database_fault
        self.registry = registry = CollectorRegistry()
        self.requests = Counter("meetpass_requests", "HTTP requests.", ["status"], registry=registry)
        self.commands = Counter("meetpass_commands", "Commands answered.", ["command", "outcome"], registry=registry)
        self.logins = Counter("meetpass_logins", "Passwords checked.", ["outcome"], registry=registry)
        self.command_s = Histogram(
            "meetpass_command_seconds", "From a command to its answer.", buckets=BUCKETS_S, registry=registry
        )
        self.update_s = Histogram(
            "meetpass_update_seconds", "From the centre to the streams' queues.", buckets=BUCKETS_S, registry=registry
        )
        ProcessCollector(registry=registry)
        registry.register(self)

    def collect(self) -> Iterator[Metric]:
        hub = self._hub
        yield _gauge("standing", "1 for how this server stands.", "standing", {s: s is hub.standing for s in Standing})
        yield GaugeMetricFamily(
            "meetpass_database_up", "Whether the database can be read and written.", not self._database_fault()
        )
        yield GaugeMetricFamily("meetpass_sessions", "Open sessions.", len(self._logins.all()))
        yield GaugeMetricFamily("meetpass_streams", "Clients that follow the centre.", len(hub.feeds))
        yield CounterMetricFamily("meetpass_catch_ups", "Snapshots sent to clients that fell behind.", hub.catch_ups)
        if (picture := hub.picture) is None:
            return
        trains = Tally(train.progress for train in picture.trains.values())
        alarms = Tally(alarm.severity for alarm in picture.alarms.values() if alarm.active)
        late_s = [train.late_s for train in picture.trains.values() if train.progress is Progress.RUNNING]
        down = sum(lamp.lamp is IndicationKind.LINK and lamp.state is not State.ON for lamp in picture.lamps.values())
        yield GaugeMetricFamily("meetpass_railway_time_seconds", "The centre's clock.", picture.time_s)
        yield GaugeMetricFamily("meetpass_worst_lateness_seconds", "Of the running trains.", max(late_s, default=0))
        yield GaugeMetricFamily("meetpass_links_down", "Places that the centre cannot hear.", down)
        yield _gauge("trains", "Trains of the day.", "progress", {each: trains[each] for each in Progress})
        yield _gauge("alarms", "Active alarms.", "severity", {each.name.lower(): alarms[each] for each in Severity})


def _gauge(name: str, meaning: str, label: str, values: dict[str, int]) -> Metric:
    family = GaugeMetricFamily(f"meetpass_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([str(key)], value)
    return family
