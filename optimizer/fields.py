"""The value types and the base class of everything in an instance file."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    TypeAdapter,
    model_validator,
)
from pydantic_core import PydanticCustomError

from optimizer import limits
from optimizer.descriptions import ALL, About, Refers
from optimizer.grid import period_label, split_period
from optimizer.text import Text, say

Path = tuple[str | int, ...]
Flaw = tuple[Path, Text]
"""What is wrong with a value, after the keys and list positions that lead to it."""

_TIME_OF_DAY = re.compile(r"([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00")
_CONTROL = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def _printable(text: str) -> str:
    if _CONTROL.search(text):
        raise PydanticCustomError("control_character", "control character")
    return text


def _code(text: str) -> str:
    if not text.strip():
        raise PydanticCustomError("string_too_short", "blank")
    return _printable(text.strip())


def _time_of_day(text: str) -> str:
    if not _TIME_OF_DAY.fullmatch(text.strip()):
        raise PydanticCustomError("clock", "not a time of day")
    return text.strip().zfill(5)


def _period(text: str) -> str:
    day, start = split_period(text.strip())
    return period_label(day.strip(), start.zfill(5)) if day and _TIME_OF_DAY.fullmatch(start) else text


def _no_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise PydanticCustomError("float_type", "not a number")
    return value


def _distinct(values: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(values))


Code = Annotated[str, Field(max_length=limits.ID_LENGTH), AfterValidator(_code)]
Name = Annotated[str, Field(max_length=limits.NAME_LENGTH), AfterValidator(str.strip), AfterValidator(_printable)]
TimeOfDay = Annotated[str, AfterValidator(_time_of_day)]
Period = Annotated[str, AfterValidator(_period), Refers("period")]
Count = Annotated[int, Field(ge=0, le=limits.NUMBER), BeforeValidator(_no_boolean)]
Positive = Annotated[int, Field(ge=1, le=limits.NUMBER), BeforeValidator(_no_boolean)]
Amount = Annotated[float, Field(ge=0, le=limits.NUMBER, allow_inf_nan=False), BeforeValidator(_no_boolean)]
# Saying one of these twice changes nothing, so repeats are dropped.
Periods = Annotated[tuple[Period, ...], AfterValidator(_distinct)]
Codes = Annotated[tuple[Code, ...], AfterValidator(_distinct)]
Pairs = Annotated[tuple[tuple[Code, Code], ...], Field(max_length=limits.PAIRS)]
DistinctPairs = Annotated[Pairs, AfterValidator(_distinct)]
SlotStarts = Annotated[tuple[TimeOfDay, ...], AfterValidator(_distinct), Refers("slot")]
_CODES: TypeAdapter[tuple[str, ...]] = TypeAdapter(Codes)
CodesOrAll = Annotated[
    Codes | Literal["all"],
    PlainValidator(lambda value: ALL if value == ALL else _CODES.validate_python(value)),
    PlainSerializer(lambda value: value if value == ALL else list(value)),
]


class Part(BaseModel):
    """Frozen, with no unknown keys. For an optional key, `null` and `[]` mean the same as leaving it out."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _drop_blanks(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        fields = cls.__pydantic_fields__
        return {
            key: {k: v for k, v in value.items() if v is not None} if isinstance(value, dict) else value
            for key, value in data.items()
            if key not in fields or not (value is None or (value == [] and not fields[key].is_required()))
        }

    def flaws(self) -> Iterator[Flaw]:
        """The ways in which the record's own fields contradict each other."""
        yield from ()


class Named(Part):
    id: Annotated[Code, About(say("Code"), say("Short and unique. Files refer to it."))]
    name: Annotated[Name, About(say("Name"))] = ""
