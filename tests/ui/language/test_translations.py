import re
from string import Formatter

import pytest
from PySide6.QtWidgets import QDialogButtonBox, QLabel

from ctc.base.text import say
from ui.language.catalogue import CATALOGUES, CHINESE, translations
from ui.language.translations.update import PACKAGES, ROOT, templates
from ui.toolkit.wording import set_language, worded

ADVICE = "run `python -m ui.language.translations`, and translate what it lists"


def gaps(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name is not None}


@pytest.mark.parametrize("language", CATALOGUES)
def test_every_template_is_translated_with_the_same_gaps(language):
    wanted, known = {each.id: each.locations for each in templates() if each.id}, translations(language)
    assert {template: places for template, places in wanted.items() if template not in known} == {}, ADVICE
    assert [template for template in known if template not in wanted] == [], ADVICE
    assert [template for template in wanted if gaps(template) != gaps(known[template])] == []


def test_no_sentence_is_only_inside_an_f_string_where_babel_cannot_see_it():
    inside = re.compile(r"""\bf(?:"[^"\n]*|'[^'\n]*)\b(?:say|tr)\((["'])(.*?)\1""")
    files = (file for package in PACKAGES for file in (ROOT / package).rglob("*.py"))
    hidden = {template for file in files for _, template in inside.findall(file.read_text("utf-8"))}
    assert hidden <= translations(CHINESE).keys()


def test_an_open_window_and_qts_own_buttons_follow_the_language(qapp):
    label = QLabel()
    worded(label, label.setText, say("Train"))

    def shown(language):
        set_language(language)
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        return label.text(), box.buttons()[0].text()

    assert [shown("zh_CN"), shown("fr")] == [(translations("zh_TW")["Train"], "取消"), ("Train", "Cancel")]
