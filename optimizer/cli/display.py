"""Prints progress to standard error, and the closing table to standard output."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich import progress as bars
from rich.console import Console
from rich.table import Table

from optimizer.result import Result, Timetable
from optimizer.run import Progress
from optimizer.settings import Bound, Settings

_STAGES = {
    "checking": "Checking the term",
    "first_timetable": "Looking for a first timetable",
    "fewest_changes": "Looking for a first timetable with the fewest changes",
    "explaining": "Looking for the cause",
    "searching": "Searching",
    "solving": "Solving",
    "lower_bounds": "Finding lower bounds",
}
_SECONDS_BETWEEN_LINES = 10


@contextmanager
def progress() -> Iterator[Callable[[Progress], None]]:
    """Yield an `on_progress` callback. It draws a bar in a terminal, and elsewhere prints a line now and then."""
    console = Console(stderr=True, highlight=False)
    columns = (bars.SpinnerColumn(), bars.BarColumn(), bars.TimeElapsedColumn(), bars.TextColumn("{task.description}"))
    with bars.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(_STAGES["checking"], total=1)
        logged = None

        def show(state: Progress) -> None:
            nonlocal logged
            bar.update(task, completed=state.fraction, description=_describe(state))
            if not console.is_terminal and logged != (now := (state.stage, state.seconds // _SECONDS_BETWEEN_LINES)):
                logged = now
                console.print(f"{state.seconds:4.0f} s  {_describe(state)}", soft_wrap=True)

        yield show


def _describe(state: Progress) -> str:
    points = [point for front in state.fronts.values() for point in front]
    if not points:
        return _STAGES[state.stage]
    lecturers, students = (min(values) for values in zip(*points, strict=True))
    return f"{_STAGES[state.stage]}: at best, lecturers {lecturers:,.1f} and students {students:,.1f}"


def summary(result: Result, settings: Settings, out: Path, has_previous: bool) -> None:
    console = Console(highlight=False, markup=False, emoji=False, soft_wrap=True)
    if has_previous and not settings.first and (minimum := result.min_perturbations):
        console.print(f"Fewest changes: {minimum.value} ({'proven' if minimum.proven else 'not proven'})")
    if settings.first:
        console.print(f"Lecturers / students: {_costs(result.timetables[0])}")
    elif settings.weighted:
        only = result.timetables[0]
        total = settings.weighted[0] * only.lecturers + settings.weighted[1] * only.students
        known = "best found" if only.gap is None else f"within {only.gap:.1%}" if only.gap else "proven optimal"
        changes = f", with {only.perturbations} changes" if has_previous else ""
        console.print(f"Lecturers / students: {_costs(only)}{changes}")
        console.print(f"Weighted cost: {total:,.2f} ({known})")
    else:
        console.print(_fronts(result), soft_wrap=False)
    ending = "Stopped after" if result.stopped else "Took"
    console.print(f"{ending} {result.seconds:.1f} s. Wrote {len(result.timetables)} timetable(s) to {out}.")


def _fronts(result: Result) -> Table:
    table = Table(box=box.SIMPLE_HEAD, caption="Costs are lecturers / students.", pad_edge=False)
    for title in ("Bound", "Points", "Best for lecturers", "Best for students", "Hypervolume"):
        table.add_column(title, justify="right")
    for front in result.fronts:
        own = [t for t in result.timetables if t.perturbation_bound == front.perturbation_bound]
        anchors = (_costs(own[0]), _costs(own[-1])) if own else ("", "")
        table.add_row(_bound(front.perturbation_bound), str(len(own)), *anchors, f"{front.hypervolume:,.0f}")
    return table


def _bound(bound: Bound) -> str:
    return "none" if bound is None else str(bound)


def _costs(timetable: Timetable) -> str:
    return f"{timetable.lecturers:,.2f} / {timetable.students:,.2f}"
