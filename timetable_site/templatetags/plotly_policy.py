"""Lets Plotly's script load under the content security policy."""

import re
from functools import cache
from pathlib import Path

from django import template
from django.contrib.staticfiles import finders

register = template.Library()


@register.simple_tag
@cache
def plotly_map_style_id() -> str:
    """Plotly adds an inline style sheet for maps, which we never draw, unless an element with this id exists."""
    script = Path(str(finders.find("plotly/plotly.min.js"))).read_bytes()
    found = re.search(rb'getElementById\("([0-9a-f]{64})"\)', script)
    return found[1].decode() if found else "no-map-style"
