"""Picking the weeks in which a course runs."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from optimizer import limits
from optimizer.weeks import ranges_of
from planning.terms.models import Term
from planning.terms.weeks import stated_count, teaching_weeks

CHOSEN = "chosen"


class WeeksInput(forms.Widget):
    """A drop-down of the usual choices, the last of which shows a checkbox for each teaching week."""

    template_name = "terms/widgets/weeks.html"

    def __init__(self, term: Term, *, has_list: bool) -> None:
        super().__init__()
        dated = teaching_weeks(term)[: limits.TEACHING_WEEKS]
        count = stated_count(term) or len(dated) or (len(term.teaching_weeks) if has_list else 0)
        self.numbers = list(range(1, count + 1))
        self.dated = {week.number: week for week in dated}
        middle = (count + 1) // 2
        self.halves = {"first": self.numbers[:middle], "second": self.numbers[middle:]} if count > 1 else {}

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        choice = data.get(name)
        return data.getlist(f"{name}_numbers") if choice == CHOSEN else self.halves.get(choice, choice)

    def format_value(self, value: Any) -> Any:
        return value

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        ticked = list(map(str, value)) if isinstance(value, list) else []
        halves = (key for key, numbers in self.halves.items() if list(map(str, numbers)) == ticked)
        return super().get_context(name, value, attrs) | {
            "choice": next(halves, CHOSEN) if isinstance(value, list) else value or "",
            "choices": self._choices(),
            "weeks": [(number, self.dated.get(number), str(number) in ticked) for number in self.numbers],
        }

    def _choices(self) -> list[tuple[str, str]]:
        choices = [("", _("Every week")), ("A", _("A weeks")), ("B", _("B weeks"))]
        names = {"first": _("First half: weeks %(weeks)s"), "second": _("Second half: weeks %(weeks)s")}
        for key, numbers in self.halves.items():
            label = names[key] % {"weeks": ranges_of(numbers)}
            if numbers[-1] in self.dated:
                days = (self.dated[numbers[0]].first, self.dated[numbers[-1]].last)
                label += f" ({' – '.join(date_format(day, _('j M')) for day in days)})"
            choices.append((key, label))
        return [*choices, (CHOSEN, _("Chosen weeks"))] if self.numbers else choices


class WeeksField(forms.Field):
    """Its value is None, "A", "B" or a list of numbers. Saving checks that the term has those weeks."""

    def __init__(self, term: Term, *, has_list: bool = False) -> None:
        super().__init__(widget=WeeksInput(term, has_list=has_list), required=False)

    def to_python(self, value: Any) -> Any:
        if value == []:
            raise ValidationError(_("Tick at least one week."))
        return [forms.IntegerField().clean(number) for number in value] if isinstance(value, list) else value or None
