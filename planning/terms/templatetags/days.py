"""`{% load days %}`: days and periods in the reader's language. Each filter takes the term or a problem.

{{ name|day:term }}    {{ session.period|period:problem }}    {{ course.previous|periods:problem }}
"""

from django import template

from planning.terms import shown_days

register = template.Library()
register.filter("day", shown_days.shown_day)
register.filter("period", shown_days.shown_period)
register.filter("periods", shown_days.shown_periods)
