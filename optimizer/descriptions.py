"""What each field of a record is. A field is described once, in its annotation, and everything else reads it here.

The consistency checks, the engines' cache keys, the explanations, the forms and the API's schema all work this way.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from annotated_types import Ge, Le, MaxLen
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from optimizer.text import Text

Target = Literal["period", "slot", "room", "lecturer", "course", "curriculum", "criterion", "module", "word"]
"""A module is made by naming it. A word, such as a feature or a site, only has to be spelt alike everywhere."""

ALL: Literal["all"] = "all"
"""Stands in place of a list of ids in the fields that allow it."""


@dataclass(frozen=True, eq=False)
class About:
    """How a field is presented to a planner."""

    label: Text
    help: Text | None = None
    choices: Mapping[str | None, Text] | None = None
    """The label of each value, for a field with a few fixed ones. None is the field left empty."""
    headers: str = ""
    """Its column in a spreadsheet: the English header, the German one and any others, separated by bars.

    Without these, the header is the label.
    """


@dataclass(frozen=True)
class Refers:
    """The field's values, or the keys of its mapping, name things of this kind."""

    target: Target


@dataclass(frozen=True, eq=False)
class Restricts:
    """Hard rules read the field, so it may explain an impossible term. A flag restricts when it is on.

    The sentence may use %(owner)s and %(values)s.
    """

    sentence: Text | None = None
    whole: bool = False
    """Set for a list that restricts more as it gets shorter. An explanation keeps or drops such a list as a whole."""
    may_help: bool = False
    """Set if emptying the field can make a timetable invalid. It then stays while a term is cut down to a conflict."""


@dataclass(frozen=True)
class Description:
    name: str
    value_type: Any
    """The type of the value, or of each item: int, float, bool, str, date or a record's class."""
    shape: Literal["single", "list", "pairs", "mapping"]
    required: bool
    default: Any
    nullable: bool
    allows_all: bool
    choices: tuple[str, ...]
    minimum: int | None
    maximum: int | None
    longest: int | None
    """The most characters that a single text may have."""
    about: About | None
    refers: Target | None
    restricts: Restricts | None

    @property
    def label(self) -> Text:
        return self.about.label if self.about else Text(template=self.name)

    @property
    def help(self) -> Text | None:
        return self.about.help if self.about else None

    @property
    def choice_labels(self) -> dict[str, Text]:
        labels = (self.about and self.about.choices) or {}
        values = self.choices or filter(None, labels)
        return {value: labels.get(value) or Text(template=value) for value in values}

    def names_in(self, value: Any) -> tuple[str, ...]:
        """The things that this value of the field refers to."""
        if value is None or (self.allows_all and value == ALL):
            return ()
        if self.shape == "pairs":
            return tuple(name for pair in value for name in pair)
        return (value,) if self.shape == "single" else tuple(value)


@cache
def described(record_class: type[BaseModel]) -> dict[str, Description]:
    """The fields of a record's class, in the order of their declaration."""
    return {name: _describe(name, info) for name, info in record_class.model_fields.items()}


def values_of(record: BaseModel, names: tuple[str, ...]) -> Hashable:
    """A cache key that is equal for records that agree in these fields, whatever the order of their lists."""
    values = (getattr(record, name) for name in names)
    return tuple(frozenset(value) if isinstance(value, tuple) else value for value in values)


def _describe(name: str, info: FieldInfo) -> Description:
    parts = [*info.metadata, *_parts(info.annotation)]

    def marker(kind: type) -> Any:
        return next((part for part in parts if isinstance(part, kind)), None)

    containers = [part for part in parts if part is tuple or part is dict]
    shape: Any = "single"
    if containers:
        shape = "mapping" if containers[0] is dict else "pairs" if len(containers) > 1 else "list"
    literals = tuple(value for part in parts if get_origin(part) is Literal for value in get_args(part))
    types = [part for part in parts if isinstance(part, type) and part not in (tuple, dict, NoneType)]
    refers, longest = marker(Refers), marker(MaxLen)
    return Description(
        name=name,
        value_type=types[-1] if types else str,
        shape=shape,
        required=info.is_required(),
        default=None if info.is_required() else info.get_default(call_default_factory=True),
        nullable=any(part is NoneType for part in parts),
        allows_all=bool(containers) and ALL in literals,
        choices=() if containers else literals,
        minimum=max((part.ge for part in parts if isinstance(part, Ge)), default=None),  # type: ignore[type-var, arg-type]
        maximum=min((part.le for part in parts if isinstance(part, Le)), default=None),  # type: ignore[type-var, arg-type]
        longest=longest.max_length if longest and not containers else None,
        about=marker(About),
        refers=refers.target if refers else None,
        restricts=marker(Restricts),
    )


def _parts(annotation: Any) -> Iterator[Any]:
    """All that an annotation is made of, from the outside in: containers, plain types, literals and markers."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        for marker in arguments[1:]:
            yield from marker.metadata if isinstance(marker, FieldInfo) else [marker]
        yield from _parts(arguments[0])
    elif origin in (Union, UnionType, tuple, dict):
        if origin in (tuple, dict):
            yield origin
        for argument in arguments:
            yield from _parts(argument)
    else:
        yield annotation
