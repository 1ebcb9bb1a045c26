"""The railways and the demo day that come with meetpass."""

from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
# An installed copy has it under a name that no other project's `data` can collide with.
DATA = _ROOT / "meetpass_data" if (_ROOT / "meetpass_data").is_dir() else _ROOT / "data"
RAILWAYS = DATA / "railways"
DEMO_RAILWAY = RAILWAYS / "east"
MODELS = DATA / "models"
DEMO_MODEL = MODELS / "east.json.gz"
DEMO_TIMETABLE = DATA / "demo" / "timetable.json"
DEMO_SCENARIO = DATA / "demo" / "scenario.csv"
TERMINUS_RAILWAY = DATA / "terminus" / "layout.toml"
TERMINUS_TIMETABLE = DATA / "terminus" / "timetable.csv"
TERMINUS_SCENARIO = DATA / "terminus" / "scenario.csv"

ESTIMATES = "Its station track counts, line speeds and train performance are a model's estimates."


def shipped_railways() -> dict[str, Path]:
    return {folder.name: folder for folder in sorted(RAILWAYS.iterdir()) if (folder / "stations.csv").is_file()}


def shipped_models() -> dict[str, Path]:
    return {path.name.removesuffix(".json.gz"): path for path in sorted(MODELS.glob("*.json.gz"))}
