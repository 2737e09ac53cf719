"""Tells German from English by vocabulary: a word is German if a translation has it."""

import re
from functools import cache
from html.parser import HTMLParser
from pathlib import Path

import polib
from django.utils.dates import MONTHS, MONTHS_3, MONTHS_AP, WEEKDAYS, WEEKDAYS_ABBR
from django.utils.translation import override

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ("optimizer", "planning", "preferences", "timetable_site", "templates")
CATALOGUE = ROOT / "timetable_site/locale/de/LC_MESSAGES/django.po"
SHOWN_ATTRIBUTES = ("alt", "aria-label", "data-confirm", "data-label", "label", "placeholder", "title")


def translations(entry):
    return [entry.msgstr_plural[form] for form in sorted(entry.msgstr_plural)] or [entry.msgstr]


def words(text):
    """Without addresses and placeholders."""
    return set(re.findall(r"[^\W\d_]{2,}", re.sub(r"\S*(://|@)\S*|%\(\w+\)\w", " ", text).casefold()))


@cache
def german_words():
    texts = [text for entry in polib.pofile(str(CATALOGUE)) for text in translations(entry)]
    with override("de"):
        texts += [
            str(name) for names in (MONTHS, MONTHS_3, MONTHS_AP, WEEKDAYS, WEEKDAYS_ABBR) for name in names.values()
        ]
    return words(" ".join(texts))


class Shown(HTMLParser):
    """What a page shows or reads aloud."""

    def __init__(self, html):
        super().__init__()
        self.texts = []
        self.feed(html)
        self.close()

    def handle_starttag(self, tag, attributes):
        self.texts += [value for name, value in attributes if name in SHOWN_ATTRIBUTES and value]

    def handle_data(self, data):
        if self.cdata_elem != "script":
            self.texts.append(data)


def shown_words(html):
    return words(" ".join(Shown(html).texts))
