"""The public holidays of a country or state, from the library `holidays`."""

from datetime import date
from functools import cache

from babel import Locale
from django.utils.translation import get_language

from optimizer import limits
from planning.terms.schema import Record


@cache
def _countries() -> dict[str, list[str]]:
    import holidays  # Listing the countries loads the rules of each, which no other page needs.

    return holidays.list_supported_countries(include_aliases=False)


def countries() -> list[tuple[str, str]]:
    """Return each country's code and its name in the reader's language."""
    names = Locale(_language()).territories
    return sorted(((code, names.get(code, code)) for code in _countries()), key=lambda country: country[1])


def states_of(country: str) -> list[tuple[str, str]]:
    """Return the code and name of each state, province or region that may have holidays of its own."""
    import holidays

    if country not in _countries():
        return []
    aliases = holidays.country_holidays(country).get_subdivision_aliases()
    return sorted(((code, max([code, *names], key=len)) for code, names in aliases.items()), key=lambda s: s[1])


def missing_holidays(country: str, state: str, span: tuple[date, date], known: list[Record]) -> list[Record]:
    """Return the public holidays within the span that none of the `known` holidays covers."""
    import holidays

    spoken = holidays.country_holidays(country).supported_languages
    language = next((code for code in spoken if code[:2] == _language()), None)
    years = range(span[0].year, span[1].year + 1)
    found = holidays.country_holidays(country, subdiv=state or None, years=years, language=language)
    return [
        {"name": name[: limits.NAME_LENGTH], "starts_on": str(day), "ends_on": str(day)}
        for day, name in sorted(found.items())
        if span[0] <= day <= span[1] and not any(own["starts_on"] <= str(day) <= own["ends_on"] for own in known)
    ]


def _language() -> str:
    return (get_language() or "en")[:2]
