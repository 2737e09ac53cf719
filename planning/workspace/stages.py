"""The stage that the work on a term has reached, and what to do next."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from django.core.cache import cache
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import get_language, gettext_lazy, ngettext, pgettext_lazy
from django.utils.translation import gettext as _

from optimizer.diagnosis import Checkup
from planning.editing.models import Draft
from planning.editing.state import state_of
from planning.publishing.models import Version
from planning.publishing.versions import NotPublishable, Reason, checked, current_version
from planning.runs.models import Run
from planning.terms.edit_addresses import edit_url
from planning.terms.models import Term
from planning.terms.readiness import Step
from planning.terms.rights import Rights
from preferences.approvals import count_open_requests
from preferences.date_requests.deciding import requests_for
from preferences.models import DateRequest, Round


class Stage(Enum):
    """The stages in their order, each with its name and the route of its page."""

    DATA = gettext_lazy("Data"), "terms:courses"
    WISHES = pgettext_lazy("stage", "Wishes"), "preferences:round"
    OPTIMISE = gettext_lazy("Optimise"), "runs:list"
    CHOOSE = pgettext_lazy("stage", "Choose"), "runs:list"
    ADJUST = pgettext_lazy("stage", "Adjust"), "editing:drafts"
    PUBLISH = gettext_lazy("Publish"), "publishing:versions"
    SEMESTER = gettext_lazy("Run the semester"), "semester:overview"


class Action(NamedTuple):
    label: str
    url: str
    posts: bool = False


class NextStep(NamedTuple):
    stage: Stage
    title: str
    text: str
    main: Action
    others: tuple[Action, ...] = ()


@dataclass(frozen=True)
class Progress:
    """The newest thing that was done decides, so a planner who goes back to an earlier stage is followed there."""

    term: Term
    missing: Step | None
    """What has to be entered before the term can be optimised."""
    checkup: Checkup | None
    rights: Rights

    @cached_property
    def run(self) -> Run | None:
        return self.term.runs.filter(kind=Run.Kind.OPTIMISE).first()

    @cached_property
    def draft(self) -> Draft | None:
        return self.term.drafts.order_by("-changed_at").first()

    @cached_property
    def version(self) -> Version | None:
        return current_version(self.term)

    @cached_property
    def newest_version(self) -> Version | None:
        """It differs from the one in force if it applies from a later date."""
        return self.term.versions.standing().order_by("-number").first()

    @cached_property
    def faults(self) -> list[Reason]:
        """Why the version in force no longer fits the term's data. It is judged once for each revision."""
        if not self.version:
            return []
        term = self.term
        key = f"faults:{term.pk}:{term.created_at.timestamp()}:{term.revision}:{self.version.number}:{get_language()}"
        if (faults := cache.get(key)) is None:
            try:
                checked(term, self.version.sessions, self.version.term_revision)
                faults = []
            except NotPublishable as refused:
                faults = refused.reasons
            cache.set(key, faults, 3600)
        return list(faults)

    @cached_property
    def next_step(self) -> NextStep:
        if self.missing:
            return self._enter(self.missing)
        if self.checkup and self.checkup.errors:
            return self._mend(self.checkup)
        run, draft = self.run, self._draft_in_hand()
        if run and self.newest_version and run.created_at < self.newest_version.published_at:
            run = None
        if draft and not (run and run.created_at > draft.changed_at):
            return self._adjust(draft)
        if run and (run.active or run.points.exists()):
            return self._choose(run)
        if self.version:
            return self._repair(self.version) if self.faults else self._run_semester(self.version)
        return self._ask() or self._optimise(run)

    def url(self, route: str, *more: object) -> str:
        return reverse(route, args=[self.term.code, *more])

    def _draft_in_hand(self) -> Draft | None:
        """Neither a draft that is older than the published version is in hand, nor one that the term came with."""
        if not (draft := self.draft):
            return None
        if not (version := self.newest_version):
            return draft if draft.origin_id or draft.version or self.run or draft.state.waiting else None
        if draft.changed_at < version.published_at:
            return None
        published = state_of(self.term, version.sessions, version.term_revision)
        return draft if self.faults or set(draft.state.everything) != set(published.everything) else None

    def _enter(self, missing: Step) -> NextStep:
        text = _(
            "This term needs rooms and courses before it can be optimised. Check its days and slots first, since "
            "everything else refers to them."
        )
        others = (
            Action(_("Days and slots"), self.url("terms:grid")),
            Action(_("Import from a spreadsheet"), self.url("sheets:home")),
        )
        main = Action(str(missing.label), self.url(missing.route))
        return NextStep(Stage.DATA, _("Enter the term’s data"), text, main, others)

    def _mend(self, checkup: Checkup) -> NextStep:
        entry = next((entry for error in checkup.errors for entry in error.entries), None)
        url = edit_url(self.term, entry.kind, entry.id, entry.field) if entry else self.url("terms:courses")
        text = _("Mend each of these. The links lead to the entries that cause them.")
        return NextStep(Stage.DATA, _("No timetable is possible yet"), text, Action(_("Mend the first"), url))

    def _ask(self) -> NextStep | None:
        optimise, round_url = (Action(_("Optimise now"), self.url("runs:list")),), self.url("preferences:round")
        if not (asking := Round.objects.filter(term=self.term).first()):
            if not (self.rights.whole_term and self._lacks_wishes()):
                return None
            text = _("Each lecturer gets a personal link. With their wishes, the timetable will suit them better.")
            main = Action(_("Ask the lecturers"), round_url)
            return NextStep(Stage.WISHES, _("Collect the lecturers’ wishes"), text, main, optimise)
        if waiting := count_open_requests(self.term):
            text = ngettext(
                "%(count)s request waits for your decision, and does not count until you accept it.",
                "%(count)s requests wait for your decision, and do not count until you accept them.",
                waiting,
            ) % {"count": waiting}
            main = Action(_("Decide on the requests"), self.url("preferences:requests"))
            return NextStep(Stage.WISHES, _("Collect the lecturers’ wishes"), text, main, optimise)
        counts = {"all": asking.invitations.count(), "count": asking.invitations.exclude(submitted_at=None).count()}
        if not asking.is_open or counts["count"] == counts["all"]:
            return None
        text = _("The round is open. Lecturers who have answered: %(count)s of %(all)s.") % counts
        main = Action(_("See who has answered"), round_url)
        return NextStep(Stage.WISHES, _("Collect the lecturers’ wishes"), text, main, optimise)

    def _lacks_wishes(self) -> bool:
        """Whether there are lecturers to write to, and the term holds no wishes or only last year's."""
        lecturers = self.term.lecturers
        if not lecturers.exclude(email="").exists():
            return False
        stated = Q(within_day__gt="") | Q(across_week__gt="") | Q(courses__periods__role="preferred")
        return lecturers.filter(unconfirmed=True).exists() or not lecturers.filter(stated).exists()

    def _optimise(self, failed: Run | None) -> NextStep:
        main = Action(_("Go on to optimise"), self.url("runs:list"))
        if failed:
            text = _("“%(name)s” ended without a timetable.") % {"name": failed}
            why = Action(_("See why"), failed.get_absolute_url())
            return NextStep(Stage.OPTIMISE, _("Optimise again"), text, main, (why,))
        others = [Action(_("Ask the lecturers"), self.url("preferences:round"))] if self.term.lecturers.exists() else []
        if self.draft:
            others.append(Action(_("Open “%(name)s”") % {"name": self.draft}, self.draft.get_absolute_url()))
        text = _("A quick check found nothing that rules out a timetable.")
        return NextStep(Stage.OPTIMISE, _("Ready to optimise"), text, main, tuple(others))

    def _choose(self, run: Run) -> NextStep:
        if run.active:
            text = _("“%(name)s” is under way. You can look at its timetables as they are found.") % {"name": run}
            return NextStep(
                Stage.OPTIMISE, _("Optimising"), text, Action(_("Watch the result"), run.get_absolute_url())
            )
        text = _("“%(name)s” has found timetables, and suggests one of them.") % {"name": run}
        main = Action(_("See the result"), run.get_absolute_url())
        if run.term_revision != self.term.revision:
            text += " " + _("The term has been edited since. This run uses the data as it was before.")
            again = Action(_("Optimise again"), self.url("runs:list"))
            return NextStep(Stage.CHOOSE, _("Choose a timetable"), text, main, (again,))
        return NextStep(Stage.CHOOSE, _("Choose a timetable"), text, main)

    def _adjust(self, draft: Draft) -> NextStep:
        name, state = {"name": draft}, draft.state
        edit = Action(_("Adjust the draft"), draft.get_absolute_url())
        publish = Action(_("Publish the draft"), self.url("publishing:publish", "draft", draft.number))
        if state.waiting or state.violations:
            text = _("“%(name)s” cannot be published until each session has a place and no rule is broken.") % name
            return NextStep(Stage.ADJUST, _("Finish the draft"), text, edit)
        if not (draft.version and self.rights.whole_term):
            text = _("Look through the weeks of “%(name)s”, and move what does not suit.") % name
            others = (publish,) if self.rights.whole_term else ()
            return NextStep(Stage.ADJUST, _("Adjust the timetable"), text, edit, others)
        text = _("“%(name)s” keeps every rule. Nobody else sees it until it is published.") % name
        return NextStep(Stage.PUBLISH, _("Ready to publish"), text, publish, (edit,))

    def _repair(self, version: Version) -> NextStep:
        text = _("Open it as a draft, mend it by hand or with “Repair”, and publish it again.")
        main = Action(_("Open as a draft"), self.url("publishing:open_as_draft", "version", version.number), posts=True)
        if not self.rights.in_term:
            main = Action(_("See why"), self.url("publishing:versions"))
        return NextStep(Stage.ADJUST, _("Repair the published timetable"), text, main)

    def _run_semester(self, version: Version) -> NextStep:
        text = _("“%(name)s” is published, and fits today’s data.") % {"name": version}
        actions = [
            Action(_("Change single dates"), self.url("semester:overview")),
            Action(_("Open the timetable"), self.url("publishing:timetable")),
        ]
        if "curriculum" not in self.term.publication.public_kinds:
            text += " " + _("It is private, so students cannot see it yet.")
            actions.append(Action(_("Who can see it"), self.url("publishing:versions")))
        if not (self.term.starts_on and self.term.ends_on):
            text += " " + _("Calendars need the term’s first and last day.")
            actions[0] = Action(_("Enter the dates"), self.url("terms:settings"))
        elif waiting := requests_for(self.term, self.rights).filter(state=DateRequest.State.WAITING).count():
            text += " " + _("Lecturers’ requests that wait for a decision: %(count)s.") % {"count": waiting}
            actions.insert(0, Action(_("Decide on the requests"), self.url("preferences:date_requests")))
        return NextStep(Stage.SEMESTER, _("Run the semester"), text, actions[0], tuple(actions[1:]))
