"""Numbering and renaming a run's timetables, and renaming the run."""

from itertools import count

from django.db.models import F

from planning.runs.models import Run, Timetable


def number_timetables(run: Run) -> None:
    """Give each timetable on the run's fronts the lowest number that is free.

    A timetable keeps its number while it is on a front. One that is pushed off passes it on, so the numbers stay small
    enough to say, however many timetables the search goes through.
    """
    kept = run.timetables.exclude(superseded_at=None).exclude(name="")
    taken = set(kept.values_list("number", flat=True))
    shown = run.timetables.filter(superseded_at=None).only("run", "number")
    new = []
    for timetable in shown.order_by(F("number").asc(nulls_last=True), "perturbations", "lecturers"):
        if timetable.number is None or timetable.number in taken:
            new.append(timetable)
        taken.add(timetable.number)
    for timetable, number in zip(new, (n for n in count(1) if n not in taken), strict=False):
        timetable.number = number
    Timetable.objects.bulk_update(new, ["number"])


def rename_timetable(timetable: Timetable, name: str) -> None:
    """A timetable with a name is kept even if the run finds better ones."""
    Timetable.objects.filter(pk=timetable.pk).update(name=name)
    timetable.name = name


def rename_run(run: Run, name: str) -> None:
    Run.objects.filter(pk=run.pk).update(label=name)
    run.label = name
