"""The forms for optimising, polishing and renaming."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import Settings, limits
from optimizer.settings import Bound
from planning.runs.models import Worker
from planning.runs.wording import ENGINES

UNITS = {1: _("seconds"), 60: _("minutes"), 3600: _("hours")}
DEFAULTS = Settings()


class NameForm(forms.Form):
    name = forms.CharField(
        label=_("Name"),
        max_length=limits.NAME_LENGTH,
        required=False,
        help_text=_("One that colleagues can say, such as “Free Fridays”. If left empty, the number is used."),
        widget=forms.TextInput({"autofocus": True}),
    )


class EngineForm(forms.Form):
    """An engine and its time. What is left empty has its default."""

    time = forms.FloatField(label=_("Search for"), min_value=0, initial=1, widget=forms.NumberInput({"step": "any"}))
    unit = forms.TypedChoiceField(label=_("Unit of time"), choices=UNITS.items(), coerce=int, initial=60)
    engine = forms.ChoiceField(label=_("Engine"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.engines = self.offered_engines()
        engine = self.fields["engine"]
        engine.choices = [(name, ENGINES[name]) for name in self.engines]  # type: ignore[attr-defined]
        engine.error_messages["invalid_choice"] = gettext("This engine is not available here. Choose another.")

    def offered_engines(self) -> list[str]:
        return list(Worker.objects.alive().engines())

    def clean(self) -> None:
        data = self.cleaned_data
        if "time" in data and "unit" in data and not 1 <= data["time"] * data["unit"] <= limits.SECONDS:
            message = gettext("Choose a time from one second to %(hours)s hours.") % {"hours": limits.SECONDS // 3600}
            self.add_error("time", message)

    def choices_made(self) -> dict[str, Any]:
        """Return the chosen time and engine as values for `Settings`."""
        data = self.cleaned_data
        return {"time": data["time"] * data["unit"], "engine": data["engine"] or self.engines[0]}


class PolishForm(EngineForm):
    def offered_engines(self) -> list[str]:
        return [engine for engine in super().offered_engines() if engine != "search"]


class ProveForm(EngineForm):
    def offered_engines(self) -> list[str]:
        return ["search"]


class BoundsField(forms.CharField):
    def clean(self, value: Any) -> tuple[Bound, ...] | None:
        none = gettext("none")
        bounds: list[Bound] = []
        for word in re.findall(r"[^\s,;]+", super().clean(value)):
            if word.casefold() in ("none", none.casefold()):
                bounds.append(None)
            elif word.isdecimal() and int(word) <= limits.NUMBER:
                bounds.append(int(word))
            else:
                message = gettext("“%(word)s” is neither a number of sessions nor “%(none)s”.")
                raise forms.ValidationError(message, params={"word": word[:30], "none": none})
        if len(set(bounds)) > limits.BOUNDS:
            raise forms.ValidationError(gettext("Give at most %(count)s limits.") % {"count": limits.BOUNDS})
        return tuple(dict.fromkeys(bounds)) or None


class OptimiseForm(EngineForm):
    label = forms.CharField(
        label=_("Name"), max_length=100, required=False, help_text=_("Helps you to tell your runs apart.")
    )
    bounds = BoundsField(
        label=_("Limits on changes"),
        max_length=300,
        required=False,
        help_text=_(
            "How many sessions may leave last year’s period, such as “10, 20, none”. If left empty, a few limits are "
            "chosen, starting from the fewest changes possible."
        ),
    )
    points = forms.IntegerField(
        label=_("Timetables per limit"), min_value=1, max_value=limits.POINTS, initial=DEFAULTS.points, required=False
    )
    keep_clear = forms.BooleanField(
        label=_("Keep clear of what other terms have published"), required=False, initial=True
    )
    carry_on = forms.BooleanField(
        label=_("Carry on from the latest timetables"),
        required=False,
        help_text=_("Those that are still valid are the starting point."),
    )
    lecturers = forms.FloatField(label=_("Weight of lecturers"), min_value=0, max_value=limits.NUMBER, required=False)
    students = forms.FloatField(label=_("Weight of students"), min_value=0, max_value=limits.NUMBER, required=False)
    gap = forms.FloatField(
        label=_("Close enough, in percent"),
        min_value=0,
        max_value=100,
        initial=round(DEFAULTS.gap * 100),
        required=False,
        help_text=_("A step ends when it is proven to be this close to the optimum."),
    )
    time_per_solve = forms.FloatField(
        label=_("Seconds per step"),
        min_value=0.1,
        max_value=limits.SECONDS,
        required=False,
        help_text=_("If left empty, the time is shared among the steps."),
    )
    cold_start = forms.BooleanField(label=_("Do not begin with a short search"), required=False)
    seed = forms.IntegerField(
        label=_("Variation"),
        min_value=0,
        max_value=2**31 - 1,
        initial=DEFAULTS.seed,
        required=False,
        help_text=_("Another number leads the search along another path."),
    )
    threads = forms.IntegerField(
        label=_("Processor cores"),
        min_value=1,
        max_value=limits.THREADS,
        required=False,
        help_text=_("If left empty, all are used."),
    )

    @staticmethod
    def initial_from(settings: Settings) -> dict[str, Any]:
        unit = max(unit for unit in UNITS if unit == 1 or settings.time % unit == 0)
        lecturers, students = settings.weighted or (None, None)
        numbers = {
            "time": settings.time / unit,
            "gap": settings.gap * 100,
            "lecturers": lecturers,
            "students": students,
        }
        return {
            **settings.model_dump(include={"engine", "points", "seed", "threads", "time_per_solve"}),
            **{name: f"{value:.10g}" for name, value in numbers.items() if value is not None},
            "unit": unit,
            "bounds": ", ".join(gettext("none") if bound is None else str(bound) for bound in settings.bounds or ()),
            "cold_start": not settings.warm_start,
        }

    @property
    def unfolded(self) -> bool:
        """Whether the further settings are shown at once, because they are filled in or have an error."""
        return bool(self.initial or set(self.errors) - {"time", "unit"})

    def clean(self) -> None:
        super().clean()
        weights = [self.cleaned_data.get(name) for name in ("lecturers", "students")]
        if weights != [None, None] and not any(weights):
            self.add_error("lecturers", gettext("At least one group has to count."))

    def settings(self) -> Settings:
        data = self.cleaned_data
        values = {name: data[name] for name in ("bounds", "points", "seed", "threads", "time_per_solve")}
        if data["lecturers"] or data["students"]:
            values["weighted"] = (data["lecturers"] or 0, data["students"] or 0)
        if data["gap"] is not None:
            values["gap"] = data["gap"] / 100
        given = {name: value for name, value in values.items() if value is not None}
        return Settings(**given, **self.choices_made(), warm_start=not data["cold_start"])
