"""A station's train number windows, as the messages of 3.5.1 5) change them and 3.5.2 8) reports them."""

from __future__ import annotations

from ctc.protocols.krsa import messages as m

NumberMessage = m.RenumberTrain | m.DeleteTrain | m.SwapTrains | m.EnterTrain


class NumberWindows:
    """`numbers` is keyed by a track circuit's element ID. `changed` stays set until they are reported."""

    def __init__(self) -> None:
        self.numbers: dict[int, str] = {}
        self.changed = False

    def apply(self, message: NumberMessage) -> None:
        before = self.numbers
        match message:
            case m.RenumberTrain(old, new):
                after = {track: new if number == old else number for track, number in before.items()}
            case m.SwapTrains(one, other):
                after = {track: {one: other, other: one}.get(number, number) for track, number in before.items()}
            case m.DeleteTrain(gone):
                after = {track: number for track, number in before.items() if number != gone}
            case m.EnterTrain(onto, moved):
                after = {track: number for track, number in before.items() if number != moved} | {onto: moved}
        self.numbers, self.changed = after, self.changed or after != before

    def report(self) -> m.TrainNumbers:
        """The report has room for one character and four digits, so it leaves out any other number."""
        self.changed = False
        windows = [
            (track, ord(number[0]), *divmod(int(number[1:]), 100))
            for track, number in sorted(self.numbers.items())
            if number[1:].isdigit()
        ]
        return m.TrainNumbers(tuple(windows[: m.MOST_NUMBERS]))
