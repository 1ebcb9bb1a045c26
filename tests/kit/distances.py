"""Checks that a generated layout keeps the distances of its tables."""

from itertools import pairwise, product

import pytest

from ctc.model.railway import End


def reaches_m(laid, line, forward):
    """From a line's end to the centre of each platform, by every way in and every way out."""
    end = line.exit_end(forward)
    if end is None:
        return [-200.0]
    ways = [(way, way.target) for way in laid.ways_from[line.id, forward]]
    for track in laid.tracks_at[end.place]:
        ways += [(way, track.id) for way in laid.ways_from[track.id, end.end is End.B] if way.target == line.id]
    assert len(ways) == 2 * len(laid.tracks_at[end.place]), "each track is reached once each way"
    return [sum(way.routes[0].lengths_m) + laid.tracks[track].length_m / 2 for way, track in ways]


def check_distances(laid):
    for line in laid.lines.values():
        sections = [laid.railway.between[pair] for pair in pairwise(line.places)]
        for before_m, after_m in product({*reaches_m(laid, line, False)}, {*reaches_m(laid, line, True)}):
            centres_m = [-before_m] * bool(line.start) + [at_m for _, at_m in line.halts]
            centres_m += [line.length_m + after_m] * bool(line.finish)
            runs_m = [far - near for near, far in pairwise(centres_m)]
            assert runs_m == pytest.approx([section.km * 1000 for section in sections], abs=1e-4)
