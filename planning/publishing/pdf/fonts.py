"""The font, and text broken into lines. PDF's built-in fonts lack Polish, Greek and Turkish letters."""

import re
import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from reportlab.lib.colors import Color, HexColor
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont

REGULAR, BOLD = "FiraSansCondensed-Regular", "FiraSansCondensed-SemiBold"
LEADING = 1.16
INK, MUTED, ACCENT, RULE = (HexColor(colour) for colour in ("#1d2a2c", "#3f4c4f", "#14635c", "#b5bfbd"))

for _font in (REGULAR, BOLD):
    registerFont(TTFont(_font, str(Path(__file__).parent / "font_files" / f"{_font}.ttf")))


class Line(NamedTuple):
    text: str
    font: str = REGULAR
    colour: Color = MUTED


@lru_cache(maxsize=4096)
def wrapped(text: str, font: str, size: float, width: float) -> tuple[str, ...]:
    """Break text into lines.

    A line ends after a space or a hyphen, or inside a word that is too long for a line of its own.
    """
    lines = [""]
    # The PDF library sets each code point alone, so accents have to be joined to their letters.
    for word in re.findall(r"[^ -]*[ -]|[^ -]+", unicodedata.normalize("NFC", text)):
        fits = stringWidth(word.rstrip(), font, size) <= width
        for piece in [word] if fits else word:
            if lines[-1] and stringWidth((lines[-1] + piece).rstrip(), font, size) > width:
                lines.append("")
            lines[-1] += piece
    return tuple(line.strip() for line in lines if line.strip())
