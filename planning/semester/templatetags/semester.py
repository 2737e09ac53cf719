from django import template

from planning.publishing.dated.meeting import day_text, names
from planning.semester.wording import lapsed_text, title_of

register = template.Library()
register.filter("day", day_text)
register.filter("names", names)
register.filter("planners_title", title_of)
register.filter("lapsed_text", lapsed_text)
