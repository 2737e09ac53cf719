"""The lecturer's form."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.core import signing
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from optimizer import limits
from planning.terms.changes import same
from planning.terms.forms.periods import PeriodsField, WeekGrid
from planning.terms.models import Course
from planning.terms.shown_days import shown_periods
from preferences.asked_limits import LIMIT_TYPES, sensible_numbers
from preferences.questions import COURSE_FIELDS, GENERAL_WISH, Question, Questionnaire, Values, name_of
from preferences.wording import choices_of, label_of, limit_sentence

COMMENT_LENGTH = 2_000
SALT = "preferences.shown"


class AnswerForm(forms.Form):
    """The lecturer's form.

    It carries the values that it showed, to tell the lecturer's changes from those that others made meanwhile.
    """

    shown = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, asked: Questionnaire, data: QueryDict | None = None) -> None:
        shown = signing.dumps([asked.invitation.submissions, asked.standing], salt=SALT, compress=True)
        super().__init__(data, initial=asked.drafted | {"shown": shown})
        self.asked, self.grid = asked, WeekGrid.of(asked.settings)
        self.fields |= {question.name: self._field(question) for question in asked.questions}
        for field in asked.limits:
            # A limit is one answer, which is entered in two parts.
            stated = self.initial[field] or {}
            self.initial.update({field: stated.get("number"), f"{field}-must": stated.get("must", False)})
            strengths = [(False, _("A wish")), (True, _("A must"))]
            self.fields[f"{field}-must"] = _one_of(_("This is"), strengths, lambda text: text == "True")
        if GENERAL_WISH in asked.standing:
            self._add_general_wish()
        self.fields["comment"] = forms.CharField(
            label=_("Anything else for the planner?"),
            help_text=_("A person reads this. It has no effect by itself."),
            max_length=COMMENT_LENGTH,
            required=False,
            widget=forms.Textarea(attrs={"rows": 3}),
        )

    def _add_general_wish(self) -> None:
        """Add one grid for all courses, and let each course either follow it or be an exception."""
        self.fields[GENERAL_WISH] = PeriodsField(self.grid, label=_("Preferred periods"))
        choices = [(True, _("As for all my courses")), (False, _("Different for this course"))]
        for pk in self.asked.courses:
            follows, wish = name_of("follows", pk), name_of("preferred", pk)
            self.fields[follows] = _one_of(_("Preferred periods"), choices, lambda text: text == "True")
            self.fields[wish].label = _("Preferred periods for %(course)s") % {"course": self.asked.titles[pk]}
            self.initial[follows] = same(wish, self.initial[wish], self.initial[GENERAL_WISH])

    def main_wish(self) -> forms.BoundField | None:
        """The grid of wishes at the top of the form: the general one, or that of the only course."""
        return next((self[name] for name in (GENERAL_WISH, *self.asked.wish_names) if name in self.fields), None)

    def has_long_sessions(self) -> bool:
        return any(course.length > 1 for course in self.asked.courses.values())

    def _field(self, question: Question) -> forms.Field:
        if question.field in LIMIT_TYPES:
            return self._limit_field(question.field)
        last_year = dict.fromkeys(question.previous, _("last year"))
        days, slots = len(self.grid.days), len(self.grid.slots)
        match question.field:
            case "unavailable":
                return PeriodsField(self.grid, tone="block", label=_("I cannot teach"))
            case "preferred":
                return PeriodsField(self.grid, notes=last_year, label=_("Preferred periods"))
            case "fixed":
                return PeriodsField(self.grid, notes=last_year, label=_("It must start at exactly this time"))
            case "seats":
                return forms.IntegerField(
                    label=_("Expected students"), min_value=0, max_value=limits.NUMBER, required=False
                )
            case "features":
                return forms.MultipleChoiceField(
                    label=_("The room must have"),
                    choices=[(feature, feature) for feature in self.asked.features],
                    required=False,
                    widget=forms.CheckboxSelectMultiple,
                )
            case "teaching_days":
                return _one_of(_("Teaching days a week"), _numbers(_("No preference"), days), int)
            case "max_per_day":
                choices = _numbers(_("No limit"), slots - 1)
                if (limit := self.asked.standing["max_per_day"]) is not None and not 0 < limit < slots:
                    choices.append((limit, limit))
                return _one_of(_("Most periods on one day"), choices, int, _("This too is always respected."))
            case "continuity":
                label = _("Last year: %(periods)s") % {"periods": shown_periods(last_year, self.grid.days)}
                return _one_of(label, choices_of("continuity"), lambda text: text == "True")
        labels = {"within_day": _("Within a day"), "across_week": _("Across the week"), "weeks": _("Which weeks")}
        return _one_of(labels[question.field], choices_of(question.field), str)

    def _limit_field(self, field: str) -> forms.Field:
        numbers = set(sensible_numbers(field, len(self.grid.days), len(self.grid.slots)))
        numbers.update(values[field]["number"] for values in (self.asked.standing, self.asked.drafted) if values[field])
        choices = [("", _("No limit")), *((number, limit_sentence(field, number)) for number in sorted(numbers))]
        label = label_of("lecturer", field)
        return forms.TypedChoiceField(label=label, choices=choices, coerce=int, empty_value=None, required=False)

    def limit_rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[field], self[f"{field}-must"]) for field in self.asked.limits]

    def clean(self) -> None:
        for field in self.asked.limits:
            if (number := self.cleaned_data.get(field)) is not None:
                self.cleaned_data[field] = {"number": number, "must": bool(self.cleaned_data.get(f"{field}-must"))}
        for pk, course in self.asked.courses.items():
            if self.cleaned_data.get(name_of("follows", pk)):
                self._follow_general_wish(name_of("preferred", pk))
            name = name_of("fixed", pk)
            chosen = self.cleaned_data.get(name, ())
            if len(chosen) > course.sessions and not same(name, chosen, list(course.fixed)):
                message = ngettext(
                    "This course meets %(count)s time a week. Choose no more periods than that.",
                    "This course meets %(count)s times a week. Choose no more periods than that.",
                    course.sessions,
                )
                self.add_error(name, message % {"count": course.sessions})
        for question in self.asked.questions:
            # These always have a value, so leaving one empty leaves it as it is.
            if question.field in ("seats", "continuity", "weeks") and self.cleaned_data.get(question.name, 0) is None:
                del self.cleaned_data[question.name]

    def _follow_general_wish(self, name: str) -> None:
        """The course's own grid is hidden, so whatever it holds is ignored."""
        self.errors.pop(name, None)
        self.cleaned_data.pop(name, None)
        if GENERAL_WISH in self.cleaned_data:
            self.cleaned_data[name] = self.cleaned_data[GENERAL_WISH]

    @property
    def is_outdated(self) -> bool:
        """Whether the lecturer has submitted since this page was loaded."""
        return self._shown()[0] != self.asked.invitation.submissions

    def values(self) -> Values:
        """Return the standing answers with the lecturer's valid changes. Call it after `is_valid()`."""
        values, shown = dict(self.asked.standing), self._shown()[1]
        values |= {name: self.asked.suggested[name] for name in values.keys() - shown.keys()}
        outdated, pooled = self.is_outdated, {question.name for question in self.asked.questions if question.pooled}
        for name in values.keys() & shown.keys() & self.cleaned_data.keys():
            said, now = self.cleaned_data[name], values[name]
            before = now if outdated or name in pooled else shown[name]
            if name == GENERAL_WISH:
                values[name] = [period for period in self.grid.periods if period in said]
            elif isinstance(said, list):
                removed, added = set(before) - set(said), set(said) - set(before)
                wanted = (set(now) - removed) | added
                order = self.asked.features if name.startswith("features") else self.grid.periods
                values[name] = [item for item in order if item in wanted]
            elif said != before:
                values[name] = said
        return values

    def _shown(self) -> tuple[int, Values]:
        try:
            submissions, shown = signing.loads(self.data.get("shown", ""), salt=SALT)
        except signing.BadSignature:
            return self.asked.invitation.submissions, self.asked.standing
        return submissions, shown

    def course_sections(self) -> Iterator[dict[str, Any]]:
        for pk, course in self.asked.courses.items():
            names = {field: name_of(field, pk) for field in (*COURSE_FIELDS, "follows")}
            bound = {field: self[name] for field, name in names.items() if name in self.fields}
            yield {
                "course": course,
                "title": self.asked.titles[pk],
                "kind": Course.Kind(course.kind).label,
                "has_errors": any(field.errors for field in bound.values()),
                **bound,
            }


def _numbers(none: str, most: int) -> list[tuple[Any, Any]]:
    return [("", none), *((number, number) for number in range(1, most + 1))]


def _one_of(label: str, choices: list[tuple[Any, Any]], coerce: Any, hint: str = "") -> forms.Field:
    return forms.TypedChoiceField(
        label=label,
        help_text=hint,
        choices=choices,
        coerce=coerce,
        empty_value=None,
        required=False,
        widget=forms.RadioSelect,
    )
