"""Brings the Linguist files up to date with the source, compiles them, and lists what is left to translate."""

import sys

from ui.language.translations.catalogue import (
    compile_translations,
    linguist_files,
    read_translations,
    write_translations,
)

left = 0
for language, path in linguist_files().items():
    missing = write_translations(path, language, read_translations(path))
    compile_translations(path)
    print(f"{path.name}: {len(missing)} left to translate", *missing, sep="\n  ")
    left += len(missing)
sys.exit(1 if left else 0)
