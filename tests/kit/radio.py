"""The centre's radio link joined to the simulated radios, with no socket or thread, on a clock of its own."""

from concurrent.futures import Future

from ars.desk.commands import Inject, Repair
from ars.runtime.links.radio_entry import RadioEntry, RadioLink
from ctc.model.scenario import Incident
from ctc.protocols.transport.address import Address
from ctc.simulator.peers.radio import SimulatedRadios


def settings(**changes):
    return RadioEntry(address=Address("socket://127.0.0.1:1"), **changes)


class Air:
    """It is also the link's door. While `holding` is a list, the centre's answers wait in it."""

    def __init__(self, session, radios=None, **changes):
        self.session, self.now_s, self.holding = session, 0.0, None
        day = session.loop
        self.link = RadioLink(settings(**changes), lambda: self.now_s)
        self.radios = radios or SimulatedRadios(settings(**changes), day.simulator, [t.number for t in day.trains])
        self.link.follow(self, lambda action: action())
        self.connect()

    def ask(self, question):
        question(self.session)

    def send(self, command, caller):
        future, answer = Future(), self.session.send(command, caller)
        if self.holding is None:
            future.set_result(answer)
        else:
            self.holding.append(lambda: future.set_result(answer))
        return future

    def connect(self):
        self.link.end.connected(self.now_s)
        self.radios.connected(self.now_s)

    def cut(self):
        self.link.end.disconnected(self.now_s)
        self.radios.disconnected(self.now_s)

    def run(self, for_s=2):
        self.session.loop.publish()
        for _ in range(round(for_s * 4)):
            self.now_s += 0.25
            self.radios.advance(self.now_s)
            self.link.end.receive(self.radios.bytes_to_send(self.now_s), self.now_s)
            self.link.advance(self.now_s)
            self.radios.receive(self.link.end.bytes_to_send(self.now_s), self.now_s)
        assert self.session.failure is None

    def cause(self, trouble, train, value):
        incident = Incident(trouble, train, self.session.loop.now_s, value=value)
        self.session.send(Inject(incident))
        self.run()
        return incident

    def mend(self, incident):
        self.session.send(Repair(incident))
        self.run()
