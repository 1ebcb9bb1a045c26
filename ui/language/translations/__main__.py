"""Brings the catalogues up to date with the source, and lists what is left to translate."""

import sys

from ui.language.catalogue import CATALOGUES
from ui.language.translations.update import update

left = 0
for path in CATALOGUES.values():
    missing = update(path)
    print(f"{path.name}: {len(missing)} left to translate", *missing, sep="\n  ")
    left += len(missing)
sys.exit(1 if left else 0)
