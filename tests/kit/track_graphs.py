"""Seeded random railways, written as the runs of a layout file. Each has a main line of one to four tracks, with
stations, crossovers and junctions along it. It is a ring, or each end is a boundary, a terminus or a balloon."""

from collections import Counter
from itertools import count, pairwise
from random import Random

from ctc.layout.building.derive import build_layout
from ctc.layout.file.graph_file import graph_from
from ctc.layout.file.network import list_rows
from tests.kit.railways import railway

FEATURES = {
    *("parallel lines", "one-way", "junction", "flyover", "crossover", "paired points", "slip", "loop", "siding"),
    *("signals in series", "platforms in series", "halt", "ring", "balloon", "boundary", "terminus", "overlaps"),
    *("flank protection", "gradient"),
}


class Sketch:
    """`features` has those of FEATURES that came up."""

    def __init__(self, seed):
        self.dice, self.seed = Random(seed), seed
        self.runs, self.places, self.features = [], [], set()
        self._numbers, self._platforms = count(1), Counter()
        dice = self.dice
        self.options = {"overlap_m": 80 * self.has("overlaps", 0.3), "flank_protection": self.has("flank protection")}
        tracks = dice.choice((1, 1, 2, 2, 2, 3, 4))
        self.has("parallel lines", tracks > 2)
        main = Corridor(self, tracks, tracks % 2 == 0 and self.has("one-way", 0.6))
        pieces = [main.station, *dice.choices((main.station, main.crossover, main.junction), k=dice.randint(1, 2))]
        dice.shuffle(pieces)
        ring = self.has("ring", 0.15)
        if ring:
            pieces.append(main.station)
            joints = [main.node(row, node=self.name("N"))["node"] for row in main.rows]
        else:
            main.end(left=True)
        for piece in pieces:
            main.plain()
            piece()
        main.plain()
        if ring:
            for row, joint in zip(main.rows, joints, strict=True):
                row += [{"length_m": 50, "hidden": True}, joint]
        else:
            main.end(left=False)

    def has(self, feature, chance=0.3):
        if found := self.dice.random() < chance:
            self.features.add(feature)
        return found

    def name(self, letter):
        return f"{letter}{next(self._numbers)}"

    def place(self, kind="station"):
        code = self.name(kind[0].upper() * 2)
        self.places.append({"code": code, "name": code, "kind": kind})
        return code

    def platform(self, code, length_m, **more):
        self._platforms[code] += 1
        return {"length_m": length_m, "platform": {"place": code, "number": self._platforms[code], **more}}

    def run(self, y, *entries, **keys):
        self.runs.append({"y": y, "run": list(entries), **keys})
        return self.runs[-1]["run"]

    def graph(self):
        classes = [{key: getattr(row, key) for key in row.__struct_fields__} for row in list_rows(railway())["classes"]]
        document = {"format": "meetpass-layout", "version": 2, "name": f"Random {self.seed}", "max_kmh": 100}
        document |= {"classes": classes, "places": self.places, "track": self.runs, **self.options}
        return graph_from(document, document["name"])


class Corridor:
    """Parallel tracks, laid from left to right. If they are `one_way`, even rows run right and odd ones left."""

    def __init__(self, sketch, tracks, one_way, x=0, y=0):
        self.sketch, self.dice, self.one_way, self.x, self.y = sketch, sketch.dice, one_way, x, y
        self.rows = [sketch.run(y + row) for row in range(tracks)]

    def node(self, row, **keys):
        row.append({"x": self.x, **keys})
        return row[-1]

    def lengths(self, link, step=2):
        self.x += step
        for row in self.rows:
            row.append(link() if callable(link) else link)

    def signals(self, right=True, left=True, both_ways=False, **keys):
        for index, row in enumerate(self.rows):
            wanted = {"signal": right, "back_signal": left}
            if self.one_way and not both_ways:
                del wanted["signal" if index % 2 else "back_signal"]
            self.node(row, **{key: self.sketch.name("S") for key, yes in wanted.items() if yes}, **keys)

    def plain(self):
        sketch, dice = self.sketch, self.dice
        for block in range(dice.randint(1, 3)):
            if block:
                self.signals(automatic=not sketch.has("signals in series", 0.2))
            link = {"length_m": dice.choice((450, 900, 1500)), "gradient": 10 * sketch.has("gradient", 0.2)}
            link |= dice.choice(({}, {}, {"max_kmh": 60, "back_kmh": 80}))
            halt = sketch.has("halt", 0.1) and sketch.place("halt")
            self.lengths(lambda link=link, halt=halt: link | (sketch.platform(halt, 900) if halt else {}), 5)

    def points(self, row, kind):
        """The other rows pass by. Returns the points' entry."""
        self.x += 1
        stated = {"id": self.sketch.name("P")}
        self.rows[row] += [{kind: stated, "x": self.x}, 40]
        return stated

    def join(self, one, other):
        first, second = self.points(one, "facing"), self.points(other, "trailing")
        if self.sketch.has("paired points"):
            first["pair"] = second["id"]
        self.sketch.run(self.y, first["id"], 70, second["id"], max_kmh=40)

    def ladders(self):
        """Every row comes to reach every other."""
        pairs = list(pairwise(range(len(self.rows))))
        for one, other in (*pairs, *(pair[::-1] for pair in reversed(pairs))):
            self.join(one, other)

    def crossover(self):
        self.signals(left=False)
        self.lengths(60)
        if len(self.rows) > 1 and self.sketch.has("crossover", 1):
            upper = self.dice.randrange(len(self.rows) - 1)
            self.join(*self.dice.sample((upper, upper + 1), 2))
        self.x += 1
        self.signals(right=False)

    def station(self):
        sketch, dice = self.sketch, self.dice
        code, bottom, length_m = sketch.place(), len(self.rows) - 1, dice.choice((200, 420, 420))
        turning = dice.random() < 0.6
        self.signals(left=False)
        self.lengths(60)
        if turning:
            self.ladders()
        loop = sketch.has("loop", 0.3 if bottom else 0.9) and self.points(bottom, "facing")
        self.x += 2
        left_x = self.x
        self.signals(right=False, both_ways=turning)
        self.lengths(lambda: sketch.platform(code, length_m), 5)
        if sketch.has("platforms in series", 0.2):
            self.signals(both_ways=turning)
            self.lengths(lambda: sketch.platform(code, length_m), 5)
        self.signals(left=False, both_ways=turning)
        right_x = self.x
        self.lengths(40, 1)
        if loop:
            beside = {"back_signal": sketch.name("S"), "x": left_x}, sketch.platform(code, dice.choice((200, 420)))
            beyond = {"signal": sketch.name("S"), "x": right_x}, 50, self.points(bottom, "trailing")["id"]
            sketch.run(self.y + bottom + 1, loop["id"], 50, *beside, *beyond, max_kmh=45)
        if turning:
            self.ladders()
            if sketch.has("siding", 0.4):
                start = self.points(0, "facing")["id"], 50, {"back_signal": sketch.name("S"), "x": self.x + 2}
                siding = sketch.platform(sketch.place("signal"), 300, passengers=False)
                sketch.run(self.y - 1, *start, siding, {"x": self.x + 6}, max_kmh=25)
        self.x += 1
        self.signals(right=False)

    def junction(self):
        """A single line leaves the top row, and crosses the others on the flat or by a flyover."""
        sketch = self.sketch
        self.signals(left=False)
        timed = self.dice.random() < 0.5 and sketch.place("junction")
        self.lengths(lambda: sketch.platform(timed, 80) if timed else 80)
        if self.one_way:
            self.join(1, 0)
        sketch.features.add("junction")
        toe, below = self.points(0, "facing"), self.y + 3 * len(sketch.runs)
        branch = Corridor(sketch, 1, False, self.x, below)
        (row,) = branch.rows
        row += [toe["id"], 40]
        for index in range(1, len(self.rows)) if len(self.rows) > 1 and not sketch.has("flyover") else ():
            diamond = {"length_m": 40, "diamond": sketch.name("D")}
            slip = sketch.has("slip", 0.7) and self.points(index, "facing")
            self.rows[index] += [diamond, 20]
            row.append(diamond)
            if slip:
                branch.x = self.x
                sketch.run(self.y, slip["id"], 45, branch.points(0, "trailing")["id"], max_kmh=25)
            else:
                row.append(20)
        self.x += 2
        self.signals(right=False)
        branch.x = self.x
        branch.signals(right=False)
        branch.plain()
        branch.end(left=False)

    def end(self, left):
        """The end on the left is laid first, and the one on the right last."""
        sketch = self.sketch
        if not left and len(self.rows) == 1 and sketch.has("balloon"):
            self.signals(left=False)
            self.lengths(60)
            toe, (row,) = self.points(0, "facing"), self.rows
            self.x += 2
            self.signals(right=False)
            self.lengths(sketch.platform(sketch.place(), 420), 5)
            self.signals(left=False)
            row += [300, {"x": self.x, "y": self.y + 1}, 300, toe["id"]]
        elif sketch.has("boundary", 0.5):
            code = sketch.place("boundary")
            for row in self.rows:
                self.node(row, boundary=code)
        else:
            sketch.features.add("terminus")
            self.terminus(left)

    def terminus(self, left):
        sketch, code = self.sketch, self.sketch.place()

        def throat():
            self.lengths(60)
            self.ladders()
            self.x += 1

        steps = [
            lambda: self.signals(right=False, left=False),
            lambda: self.lengths(lambda: sketch.platform(code, 420), 5),
            lambda: self.signals(left, not left, both_ways=True),
            throat,
            lambda: self.signals(not left, left),
        ]
        for step in steps if left else steps[::-1]:
            step()


def random_layout(seed):
    return build_layout(Sketch(seed).graph())
