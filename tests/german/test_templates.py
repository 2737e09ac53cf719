"""Covers what a crawl cannot reach: every branch of every page and mail."""

import re

from django.template.base import Lexer, TokenType

from tests.german.words import ROOT, shown_words

SAME_IN_EVERY_LANGUAGE = {"fairweek"}


def unmarked(source):
    """The words that a template shows outside its translated blocks."""
    parts, inside = [], False
    source = re.sub(r"{% block shell_class %}.*?{% endblock %}|<pre.*?</pre>", "", source, flags=re.DOTALL)
    for token in Lexer(source).tokenize():
        tag = token.contents.split()[0] if token.token_type is TokenType.BLOCK else ""
        if tag.removeprefix("end") in ("blocktranslate", "comment"):
            inside = not tag.startswith("end")
        parts.append(token.contents if token.token_type is TokenType.TEXT and not inside else " ")
    return shown_words("".join(parts)) - SAME_IN_EVERY_LANGUAGE


def test_unmarked_text_is_found_in_content_and_attributes():
    source = '<a title="Open" class="big">{% blocktranslate %}Good{% endblocktranslate %} bad {{ name }}</a>'
    assert unmarked(source) == {"open", "bad"}


def test_no_template_has_unmarked_text():
    files = list((ROOT / "templates").glob("**/*.*"))
    files = [file for file in files if not file.stem.endswith("_attributes")]  # these hold the inside of a tag
    assert len(files) > 100
    assert {str(file): found for file in files if (found := unmarked(file.read_text("utf-8")))} == {}
