"""A day on which the centre sends orders at random, and things fail at random."""

from functools import cache
from random import Random

from ctc.layout.elements import Track
from ctc.layout.generate.network import generate
from ctc.model.messages import Admit, Control, Form, IndicationKind, Instruct, State
from ctc.model.scenario import Incident, Trouble
from ctc.model.train import Call, Train
from tests.kit.field import Field, double_line, harbour, single_line
from tests.kit.railways import layout, train_class, triangle
from tests.kit.shunts import Vanishings, bad_shunt

RAILWAYS = {
    "single line": single_line,
    "double line": double_line,
    "junction": cache(lambda: layout("A:2 =3= B:3 -2- C:2", "B -2@60- h -1- k")),
    "short sections": cache(
        lambda: layout(
            "A:2 -0.5@130- B:2 -0.6@130- h -0.5@130- C:1s =0.7@130= D:2", classes=[train_class(length_m=900)]
        )
    ),
    "triangle": cache(lambda: generate(triangle())),
    "harbour": harbour,
}

DAY_S = 4000
TRAINS = 14


def wander(on, random, calls, start_s):
    """Adds a random walk to some calls. It seldom turns back."""
    calls = list(calls)
    for _ in range(random.randint(1, 5)):
        onward = [there for here, there in on.lines_along if here == calls[-1].place]
        ahead = [there for there in onward if len(calls) < 2 or there != calls[-2].place]
        place = random.choice(ahead if ahead and random.random() < 0.9 else onward)
        calls.append(Call(place, start_s, start_s + 30) if random.random() < 0.4 else Call(place))
    return (*calls[:-1], Call(calls[-1].place, start_s, start_s))


def random_train(on, random, number):
    start_s = random.randrange(DAY_S * 3 // 4)
    origin = Call(random.choice(list(on.railway.places)), start_s, start_s)
    return Train(number, random.choice(list(on.railway.classes.values())), wander(on, random, [origin], start_s))


def random_incident(on, random, numbers):
    places = list(on.tracks_at)
    targets = {
        **dict.fromkeys((Trouble.DELAY, Trouble.STALL, Trouble.CANCEL), numbers),
        **dict.fromkeys((Trouble.TRACK_CIRCUIT, Trouble.FLICKER, Trouble.SPEED), on.circuits),
        **dict.fromkeys(
            (Trouble.LATE, Trouble.LOSE, Trouble.LINK, Trouble.CABLE, Trouble.STATION, Trouble.PROCESSOR), places
        ),
        **dict.fromkeys((Trouble.EMERGENCY, Trouble.INTERCOM, Trouble.DISPLAY, Trouble.RADIO), numbers),
        **dict.fromkeys((Trouble.POINTS, Trouble.POINTS_WEAR), on.points),
        Trouble.SIGNAL: on.signals,
        Trouble.BLOCK: on.segments,
        Trouble.WIND: on.anemometers,
        Trouble.CROSSING: on.crossings,
        Trouble.ELECTRIC_LOCK: on.electric_locks,
        Trouble.POWER: on.catenary,
    }
    trouble = random.choice([*Trouble, *[Trouble.TRACK_CIRCUIT] * 12, *[Trouble.POINTS, Trouble.SIGNAL] * 3])
    start_s = random.uniform(0, DAY_S)
    end_s = start_s + random.choice((1, 10, 100)) * random.uniform(0.5, 1.5)
    if trouble is Trouble.LOSS_OF_SHUNT:
        return bad_shunt(random, random.choice(list(on.circuits)), start_s, end_s)
    return Incident(trouble, random.choice([*targets[trouble]] or ["?"]), start_s, end_s, random.uniform(5, 60))


def random_order(field, random, trains):
    on, dice = field.layout, random.random()
    if dice < 0.55:
        return Control(IndicationKind.ROUTE, random.choice(list(on.routes)), State.LOCKED)
    if dice < 0.67:
        taken = [route for route in on.routes if field.lamps[IndicationKind.ROUTE, route] is not State.FREE]
        return Control(IndicationKind.ROUTE, random.choice(taken or list(on.routes)), State.FREE)
    if dice < 0.75:
        return Control(
            IndicationKind.POINTS, random.choice(list(on.points)), random.choice((State.NORMAL, State.REVERSE))
        )
    if dice < 0.8:
        lamp, element = random.choice(list(field.lamps))
        return Control(lamp, element, random.choice([*State, *[State.ON, State.OFF] * 6]))
    train = random.choice(trains)
    if dice < 0.81:
        return Form(train.number, random.choice(trains).number)
    if dice < 0.82:
        made = [Call(place, 0, 0) for place in field.places(train.number)] or train.calls[:1]
        calls = random.choice((wander(on, random, made, 0), tuple(made), train.calls[1:], ()))
        return Instruct(Train(train.number, train.train_class, calls))
    origin = train.calls[0].place
    there = [s for s in on.segments.values() if (s.place == origin if isinstance(s, Track) else origin in s.places)]
    return Admit(train.number, random.choice(there).id, random.random() < 0.5)


def run_at_random(on, seed):
    random = Random(seed)
    trains = [random_train(on, random, str(number)) for number in range(TRAINS)]
    incidents = [random_incident(on, random, [train.number for train in trains]) for _ in range(seed % 3 * 60)]
    for circuit in random.sample(list(on.circuits), seed % 2 * len(on.circuits) // 3):
        incidents.append(bad_shunt(random, circuit, start_s := random.uniform(0, DAY_S), start_s + 600))
    field = Field(on, *trains, incidents=incidents)
    field.vanishings = Vanishings(field.simulator, random, [random.uniform(0, DAY_S) for _ in range(15)])
    while field.now_s < DAY_S:
        field.run(field.now_s + random.expovariate(1.0) * 40 / len(on.routes))
        order = random_order(field, random, trains)
        if isinstance(order, Control) and order.lamp is IndicationKind.TRACK and field.vanishings.hidden:
            continue  # Nothing protects against a person's word that a track is empty.
        if random.random() < 0.05 and isinstance(order, Control):
            field.simulator.work_locally(order, field.now_s)
        else:
            field.send(order)
        if isinstance(order, Control) and order.state in (State.ON, State.LOCAL):
            # Left on, these would soon stop the whole railway.
            field.run(field.now_s + random.uniform(0, 10))
            field.send(Control(order.lamp, order.element, State.OFF if order.state is State.ON else State.CENTRAL))
    return field
