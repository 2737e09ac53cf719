"""The lists of a term, one for each kind of entry."""

from django.db.models import Count, Q, Sum
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from optimizer.rules import RULE_TYPES
from planning.terms import wording
from planning.terms.forms.entries import CourseForm, CurriculumForm, LecturerForm, ModuleForm, PeriodGroupForm, RoomForm
from planning.terms.forms.rule import RuleForm
from planning.terms.models import Course
from planning.terms.views.base import COURSE_TABS, PERIOD_TABS
from planning.terms.views.listing import Column, Filter, Section, by_department, number, text

CODE_AND_NAME = (text("id", "code"), text("name"))
DEPARTMENT = text("department", "department__name", optional=True)

COURSES = Section(
    form=CourseForm,
    path="courses/",
    title=_("Courses"),
    add=_("Add a course"),
    about=_("A course is a lecture, an exercise class or a tutorial, with its sessions in each week."),
    tabs=COURSE_TABS,
    columns=(
        *CODE_AND_NAME,
        DEPARTMENT,
        text("module", "module__code", optional=True),
        text("kind"),
        text("label", optional=True),
        text("group", optional=True),
        Column("lecturers"),
        number("seats"),
        number("sessions", _("Sessions")),
        number("length", _("Length"), optional=True),
        number("minutes", _("Minutes"), optional=True),
        Column("weeks", optional=True),
        Column("no_room", _("Where"), optional=True),
        Column("tags", optional=True),
    ),
    editable=(
        *("name", "module", "kind", "label", "group", "lecturers"),
        *("seats", "sessions", "length", "minutes", "tags", "notes"),
    ),
    search=(
        *("code", "name", "module__code", "module__name", "lecturers__code", "lecturers__name"),
        *("label", "group", "location", "tags__name", "notes"),
    ),
    filters=(
        by_department("course"),
        Filter("kind", _("All kinds"), {kind: (label, Q(kind=kind)) for kind, label in Course.Kind.choices}),
        Filter("curriculum", _("All curricula"), kind="curriculum", lookup="curricula__code"),
        Filter(
            "only",
            _("All courses"),
            {
                "untaught": (_("Without a lecturer"), Q(teaching=None)),
                "unattended": (_("In no curriculum"), Q(memberships=None)),
                "roomless": (_("Online, elsewhere or without a room"), Q(no_room=True)),
                "some-weeks": (_("In some weeks only"), Q(weeks__isnull=False)),
                "fixed": (_("With fixed periods"), Q(periods__role="fixed")),
                "new": (_("Without last year’s periods"), ~Q(periods__role="previous")),
            },
        ),
    ),
    bulk=(
        *("department", "kind", "module", "seats", "sessions", "lecturers", "features", "rooms"),
        *("preferred", "unavailable", "min_days", "continuity", "length", "minutes", "weeks", "label", "tags"),
    ),
)
MODULES = Section(
    form=ModuleForm,
    path="courses/modules/",
    title=_("Courses"),
    add=_("Add a module"),
    about=_("A module joins a lecture with its exercise class and tutorial, so that they do not overlap."),
    tabs=COURSE_TABS,
    columns=(*CODE_AND_NAME, number("size", _("Courses"), Count("courses"))),
    editable=("name", "notes"),
    search=("code", "name", "notes", "courses__code", "courses__name"),
    filters=(
        by_department("module"),
        Filter("only", _("All modules"), {"empty": (_("Without courses"), Q(courses=None))}),
    ),
)
LECTURERS = Section(
    form=LecturerForm,
    path="lecturers/",
    title=_("Lecturers"),
    add=_("Add a lecturer"),
    about=_("The people who teach, when they cannot, and what they wish for."),
    columns=(
        *CODE_AND_NAME,
        DEPARTMENT,
        text("email"),
        number("load", _("Sessions"), Coalesce(Sum("courses__sessions"), 0)),
        Column("unavailable", _("Blocked periods"), numeric=True),
        text("within_day", optional=True),
        text("across_week", optional=True),
        number("teaching_days", _("Days"), optional=True),
        Column("unconfirmed", _("Unconfirmed"), optional=True),
    ),
    editable=("name", "email", "within_day", "across_week", "teaching_days", "notes"),
    search=("code", "name", "email", "notes"),
    filters=(
        by_department("lecturer"),
        Filter(
            "only",
            _("All lecturers"),
            {
                "idle": (_("Without courses"), Q(teaching=None)),
                "no-address": (_("Without an e-mail address"), Q(email="")),
                "unconfirmed": (_("With unconfirmed preferences"), Q(unconfirmed=True)),
            },
        ),
    ),
    bulk=("department", "unavailable", "within_day", "across_week", "teaching_days", "max_per_day", "unconfirmed"),
)
ROOMS = Section(
    form=RoomForm,
    path="rooms/",
    title=_("Rooms"),
    add=_("Add a room"),
    about=_("The rooms that can be taught in, with their seats, features and bookings."),
    columns=(
        *CODE_AND_NAME,
        DEPARTMENT,
        number("seats"),
        Column("features"),
        Column("reserved", _("Reserved"), optional=True),
        Column("unavailable", numeric=True),
        number("penalty", optional=True),
        Column("conflicts", optional=True),
        text("site", optional=True),
    ),
    editable=("name", "seats", "features", "penalty", "site", "notes"),
    search=("code", "name", "site", "features__name", "notes"),
    filters=(
        by_department("room"),
        Filter(
            "only",
            _("All rooms"),
            {
                "booked": (_("With bookings"), Q(bookings__isnull=False)),
                "study": (_("Study rooms"), Q(penalty__gt=0)),
                "walls": (
                    _("With partition walls"),
                    Q(conflicts_as_first__isnull=False) | Q(conflicts_as_second__isnull=False),
                ),
            },
        ),
    ),
    bulk=("department", "seats", "features", "reserved", "unavailable", "penalty", "site"),
)
CURRICULA = Section(
    form=CurriculumForm,
    path="curricula/",
    title=_("Curricula"),
    add=_("Add a curriculum"),
    about=_("A curriculum holds the courses of one group of students, such as a programme’s first year."),
    columns=(
        *CODE_AND_NAME,
        DEPARTMENT,
        Column("part_of", optional=True),
        number("size", _("Students")),
        number("mandatory", value=Count("members", filter=Q(members__mandatory=True))),
        number("elective", value=Count("members", filter=Q(members__mandatory=False))),
        Column("unavailable", _("Blocked periods"), numeric=True, optional=True),
        number("max_per_day", optional=True),
    ),
    editable=("name", "size", "max_per_day", "notes"),
    search=("code", "name", "notes", "courses__code", "courses__name"),
    filters=(
        by_department("curriculum"),
        Filter("only", _("All curricula"), {"empty": (_("Without courses"), Q(members=None))}),
    ),
    bulk=("department", "size", "part_of", "unavailable", "max_per_day"),
)
PERIOD_GROUPS = Section(
    form=PeriodGroupForm,
    path="periods/groups/",
    title=_("Periods"),
    add=_("Add a period group"),
    about=_("A period group shares out unloved periods: for example, nobody teaches more than one evening a week."),
    tabs=PERIOD_TABS,
    columns=(text("name", "code"), Column("periods"), number("max")),
    search=("code",),
    editable=("max",),
    bulk=("max",),
)
RULES = Section(
    form=RuleForm,
    path="rules/",
    title=_("Rules"),
    add=_("Add a rule"),
    about=_("A rule asks something of lecturers, curricula or courses, such as at most three teaching days."),
    columns=(Column("sentence", _("Rule")), text("name", optional=True), text("id", "code")),
    search=(
        *("code", "name"),
        *(
            f"links__{kind}__{column}"
            for kind in ("lecturer", "curriculum", "course", "room")
            for column in ("code", "name")
        ),
    ),
    filters=(
        by_department("rule"),
        Filter("kind", _("All types"), {name: (wording.RULES[name].label, Q(type=name)) for name in RULE_TYPES}),
        Filter(
            "only",
            _("Musts and wishes"),
            {"musts": (_("Only musts"), Q(weight=None)), "wishes": (_("Only wishes"), ~Q(weight=None))},
        ),
    ),
)
SECTIONS = {section.kind: section for section in (COURSES, MODULES, LECTURERS, ROOMS, CURRICULA, PERIOD_GROUPS, RULES)}
