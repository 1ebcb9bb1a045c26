import pytest
from PySide6.QtCore import QTranslator

from ui.language.translations.catalogue import gaps, linguist_files, read_translations, templates
from ui.language.words import CONTEXT

ADVICE = "run `python -m ui.language.translations`, translate what it lists, and run it again"


@pytest.mark.parametrize("path", linguist_files().values(), ids=linguist_files())
def test_every_template_is_translated_with_the_same_gaps(path):
    wanted, translations = templates(), read_translations(path)
    assert {template: file for template, file in wanted.items() if template not in translations} == {}, ADVICE
    assert [template for template in wanted if gaps(template) != gaps(translations[template])] == []


@pytest.mark.parametrize("path", linguist_files().values(), ids=linguist_files())
def test_the_compiled_translations_are_those_of_the_linguist_file(path, qapp):
    compiled = QTranslator()
    assert compiled.load(str(path.with_suffix(".qm")))
    translations = read_translations(path)
    assert {template: compiled.translate(CONTEXT, template) for template in translations} == translations, ADVICE
