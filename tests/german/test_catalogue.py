"""The catalogue is complete, sound and compiled. docs/translating.md says how to bring it up to date."""

import re
import shutil
from collections import Counter

import polib
import pytest
from django.core.management import call_command

from tests.german.words import CATALOGUE, PACKAGES, ROOT, translations

ENTRIES = polib.pofile(str(CATALOGUE))


def key(entry):
    return entry.msgctxt, entry.msgid, entry.msgid_plural


def slots(text):
    """Placeholders, percent signs and tags."""
    return Counter(re.findall(r"%\(\w+\)[\d.]*[a-z]|%.?|</?\w+>", text))


@pytest.mark.skipif(not shutil.which("xgettext"), reason="needs the gettext tools")
def test_the_catalogue_has_every_text_of_the_source(tmp_path, monkeypatch, settings):
    # In a copy, because the command writes next to each template.
    for package in PACKAGES:
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("locale", "__pycache__"))
    monkeypatch.chdir(tmp_path)
    settings.LOCALE_PATHS = [tmp_path / "locale"]
    call_command("makemessages", locale=["de"], verbosity=0)
    in_source = {key(entry) for entry in polib.pofile(str(tmp_path / "locale/de/LC_MESSAGES/django.po"))}
    assert len(in_source) > 1000
    assert in_source - {key(entry) for entry in ENTRIES} == set()


def test_every_text_has_a_translation_that_is_not_a_guess():
    assert [entry.msgid for entry in ENTRIES if not entry.translated()] == []


def test_translations_keep_placeholders_and_tags():
    for entry in ENTRIES:
        sources = [entry.msgid, entry.msgid_plural] if entry.msgid_plural else [entry.msgid]
        assert list(map(slots, translations(entry))) == list(map(slots, sources)), entry.msgid


def test_the_compiled_catalogue_is_up_to_date():
    compiled = polib.mofile(str(CATALOGUE.with_suffix(".mo")))
    assert {key(e): translations(e) for e in compiled} == {key(e): translations(e) for e in ENTRIES}
