"""Writes timetable.json from patterns.csv. The same patterns always give the same file."""

import sys
from pathlib import Path

from ctc.base.problems import BadInput
from ctc.layout.importers.tables import read_railway
from timetable.formats.tra import format_tra
from timetable.patterns import NoRoom, build_day, read_patterns

HERE = Path(__file__).resolve().parent

if __name__ == "__main__":
    try:
        railway = read_railway(HERE.parent / "railways" / "east")
        trains = build_day(railway, read_patterns(HERE / "patterns.csv", railway))
    except (BadInput, NoRoom) as error:
        sys.exit(str(error))
    (HERE / "timetable.json").write_text(format_tra(trains), encoding="utf-8", newline="\n")
    print(f"Wrote {len(trains)} trains to {HERE / 'timetable.json'}")
