"""The survey that respondents fill in, and the planner's choice of terms to calibrate on."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from planning.terms.data import read_settings
from planning.terms.forms.periods import WeekGrid
from planning.terms.models import Term
from planning.terms.shown_days import shown_period
from preferences.models import Response, Survey
from preferences.surveys.topics import PAIRS, TOPICS

# The marks come first because a phone shows only the start of the chosen option.
LEVELS = [
    ("", "–"),
    ("minimal", _("! minimally")),
    ("moderate", _("!! moderately")),
    ("significant", _("!!! significantly")),
    ("extreme", _("!!!! extremely")),
]


class SurveyForm(forms.Form):
    def __init__(self, survey: Survey, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.survey, self.grid = survey, WeekGrid.of(read_settings(survey.term))
        self.topics = {topic.name: topic for topic in TOPICS[survey.audience]}
        places = [("", "–"), *((place, place) for place in range(1, len(self.topics) + 1))]
        for name, topic in self.topics.items():
            self.fields[f"rank-{name}"] = forms.TypedChoiceField(label=topic.title, choices=places, coerce=int)
            self.fields[f"score-{name}"] = forms.TypedChoiceField(
                label=topic.title, choices=[(n, n) for n in range(11)], coerce=int, widget=forms.RadioSelect
            )
        for first, second in PAIRS[survey.audience]:
            choices = [(name, name) for name in (first, second, "equal")]
            self.fields[f"pair-{first}-{second}"] = forms.ChoiceField(choices=choices)
        self.rated = survey.audience == Survey.Audience.STUDENTS
        if self.rated:
            self._add_period_fields()

    def _add_period_fields(self) -> None:
        for period in self.grid.periods:
            if period not in self.grid.closed:
                widget = forms.Select(attrs={"aria-label": shown_period(period, self.grid.days)})
                self.fields[f"period-{period}"] = forms.ChoiceField(choices=LEVELS, required=False, widget=widget)

    def clean(self) -> None:
        if len(set(self._answers("rank").values())) < len(self.topics):
            self.add_error(None, _("Give each item a place of its own in the ranking."))

    def _answers(self, prefix: str) -> dict[str, Any]:
        parts = ((*name.partition("-"), value) for name, value in self.cleaned_data.items())
        return {rest: value for start, _dash, rest, value in parts if start == prefix}

    def save(self) -> Response:
        ranks = self._answers("rank")
        pairs = [(worse, pair.split("-")) for pair, worse in self._answers("pair").items() if worse != "equal"]
        return self.survey.responses.create(
            ranking=sorted(ranks, key=ranks.__getitem__),
            scores=self._answers("score"),
            choices=[pair if pair[0] == worse else pair[::-1] for worse, pair in pairs],
            periods={period: level for period, level in self._answers("period").items() if level},
        )

    def topic_fields(self) -> list[dict[str, Any]]:
        return [
            {"topic": topic, "rank": self[f"rank-{name}"], "score": self[f"score-{name}"]}
            for name, topic in self.topics.items()
        ]

    def pair_fields(self) -> Iterator[tuple[forms.BoundField, list[Any]]]:
        for pair in PAIRS[self.survey.audience]:
            yield self[f"pair-{pair[0]}-{pair[1]}"], [self.topics[name] for name in pair]

    def period_rows(self) -> Iterator[tuple[dict[str, str], list[forms.BoundField | None]]]:
        for slot, periods in self.grid.rows:
            yield slot, [self[name] if (name := f"period-{period}") in self.fields else None for period in periods]


class CalibrationForm(forms.Form):
    terms = forms.ModelMultipleChoiceField(
        Term.objects.all(), label=_("Terms to measure"), widget=forms.CheckboxSelectMultiple
    )
    time = forms.TypedChoiceField(
        label=_("Time for each term"),
        choices=[(10, _("10 seconds")), (60, _("1 minute")), (300, _("5 minutes")), (1800, _("30 minutes"))],
        coerce=int,
        initial=60,
    )
