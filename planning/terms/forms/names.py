"""A list of lecturers, rooms or curricula that also takes the names of new ones.

A name is new if it is neither the code nor the name of an entry. The page marks it as new while it is typed. The form
asks what is meant if the page did not, as when the entry was renamed meanwhile, or if the name is like another one.
"""

from collections import defaultdict
from itertools import zip_longest
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from optimizer import limits
from optimizer.formats.decoding import shown
from planning.terms.forms.fields import CodesInput, count_field
from planning.terms.models import Term
from planning.terms.new_entries import NewName
from planning.terms.similar_names import similar_entries
from planning.terms.storage.layout import KINDS

MOST_SEARCHES = 60
"""A form looks up at most so many names that are not codes."""
NEW = "new"
_BADGES = {
    "lecturer": gettext_lazy("New lecturer"),
    "room": gettext_lazy("New room"),
    "curriculum": gettext_lazy("New curriculum"),
}


class Typed(str):
    """What was typed for one item of the list, with what else the page has sent about it."""

    seats = ""
    marked_new = False
    answer = ""
    """To the question what it means: NEW, or "=" and a code."""


class Question(NamedTuple):
    typed: Typed
    options: list[tuple[str, str]]


class Directory:
    """The names that the fields of one form can refer to: the term's entries, and the new ones of earlier fields."""

    def __init__(self, term: Term) -> None:
        self.term = term
        self.stored: dict[str, dict[str, str]] = {}
        self.new: dict[str, dict[str, NewName]] = defaultdict(dict)
        self.searches = 0

    def codes_among(self, kind: str, texts: list[Typed]) -> set[str]:
        """This saves reading all names in the usual case."""
        codes = [str(text) for text in texts if text.isprintable()]
        return set(KINDS[kind].model.objects.filter(term=self.term, code__in=codes).values_list("code", flat=True))

    def names(self, kind: str) -> dict[str, str]:
        if kind not in self.stored:
            self.stored[kind] = dict(KINDS[kind].model.objects.filter(term=self.term).values_list("code", "name"))
        return self.stored[kind] | {name: name for name in self.new[kind].values()}

    def count_search(self) -> None:
        """Each search goes through all entries of a kind, so a form may ask for only so many."""
        self.searches += 1
        if self.searches > MOST_SEARCHES:
            raise ValidationError(_("There are too many new names for one form. Import them from a spreadsheet."))

    def exactly(self, kind: str, text: str) -> list[str]:
        """The entries that have this code or name, in any case of letters."""
        self.count_search()
        folded = text.casefold()
        return [code for code, name in self.names(kind).items() if folded in (code.casefold(), name.casefold())]

    def add(self, kind: str, name: str, seats: int | None = None) -> NewName:
        return self.new[kind].setdefault(name.casefold(), NewName(name, kind, seats))


class NamesInput(CodesInput):
    def __init__(self, kind: str) -> None:
        super().__init__({"list": f"{kind}-list"})
        self.kind = kind
        self.questions: list[Question] = []

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[Typed]:
        items: dict[str, Typed] = {}
        sent = (data.getlist(key) for key in (name, f"{name}_new", f"{name}_seats"))
        for text, marked, seats in zip_longest(*sent, fillvalue=""):
            if typed := Typed(text.strip()):
                typed.seats, typed.marked_new = seats, bool(marked)
                typed.answer = data.get(f"{name}_means:{typed}", "")
                items.setdefault(typed, typed)
        return list(items.values())

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        own = {"new_badge": _BADGES[self.kind], "needs_seats": self.kind == "room", "questions": self.questions}
        return super().get_context(name, value, attrs) | own


class NamesField(forms.Field):
    """Its value is a list of codes, with a `NewName` for each entry that is to be made."""

    widget: NamesInput

    def __init__(self, kind: str, directory: Directory, **options: Any) -> None:
        super().__init__(widget=NamesInput(kind), required=False, **options)
        self.kind, self.directory = kind, directory

    def to_python(self, value: Any) -> list[str]:
        self.widget.questions = []
        codes = self.directory.codes_among(self.kind, value or [])
        chosen, errors = [], []
        for typed in value or ():
            try:
                chosen.append(str(typed) if typed in codes else self._meaning(typed))
            except ValidationError as error:
                errors += error.messages
        if errors:
            raise ValidationError(list(dict.fromkeys(errors)))
        return list(dict.fromkeys(chosen))

    def _meaning(self, typed: Typed) -> str:
        forms.CharField(max_length=limits.NAME_LENGTH).clean(typed)
        same = self.directory.exactly(self.kind, typed)
        if len(same) == 1:
            return same[0]
        names = self.directory.names(self.kind)
        similar = same or similar_entries(self.kind, typed, names)
        if similar or not typed.marked_new:
            labels = [f"{names[code]} ({code})" if names[code] not in ("", code) else code for code in similar]
            options = [(f"={code}", label) for code, label in zip(similar, labels, strict=True)]
            self.widget.questions.append(Question(typed, [*options, (NEW, f"{_BADGES[self.kind]}: {typed}")]))
            if meant := [code for code in similar if typed.answer == f"={code}"]:
                return meant[0]
            if typed.answer != NEW:
                raise ValidationError(_unclear(typed, labels))
        return self.directory.add(self.kind, typed, self._seats(typed))

    def _seats(self, typed: Typed) -> int | None:
        try:
            return count_field(required=True).clean(typed.seats) if self.kind == "room" else None
        except ValidationError:
            raise ValidationError(_("Enter how many seats “%(room)s” has.") % {"room": shown(typed)}) from None


def _unclear(typed: str, similar: list[str]) -> str:
    if similar:
        said = _("“%(name)s” is very like %(other)s. Choose which you mean, and save again.")
        return said % {"name": shown(typed), "other": similar[0]}
    return _("This term has no “%(name)s”. Correct it or choose to make it, and save again.") % {"name": shown(typed)}
