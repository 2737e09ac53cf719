"""A small fictional term with an open round, and a way to fill in its forms as a browser would."""

from datetime import timedelta
from html.parser import HTMLParser

from django.urls import reverse
from django.utils import timezone

from planning.terms.data import record_of
from planning.terms.importing import apply_data
from planning.terms.models import Term
from planning.terms.schema import empty_data
from preferences.rounds import invitations_of, open_round

PERIODS = [f"{day} {hour:02}:00" for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for hour in range(8, 20, 2)]


def small_term(code="winter", **changes):
    """Ada teaches Algebra alone and the Seminar with Bob, who teaches Biology alone."""
    data = empty_data() | {
        "name": "Winter",
        "rooms": [{"id": "R1", "seats": 50, "features": ["piano"]}, {"id": "R2", "seats": 30}],
        "lecturers": [
            {"id": "ada", "name": "Ada Example", "email": "lecturer@example.org", "unconfirmed": True},
            {"id": "bob", "name": "Bob Sample", "email": "bob@example.org", "unavailable": ["Fri 18:00"]},
        ],
        "courses": [
            {"id": "ALG", "name": "Algebra", "seats": 20, "sessions": 2, "lecturers": ["ada"]},
            {"id": "SEM", "name": "Seminar", "seats": 10, "lecturers": ["ada", "bob"], "previous": ["Wed 14:00"]},
            {"id": "BIO", "name": "Biology", "seats": 25, "lecturers": ["bob"]},
        ],
    }
    term = Term(code=code)
    apply_data(term, data | changes, source="sample")
    return term


def opened(term, user=None, **options):
    return open_round(term, user, timezone.now() + timedelta(days=7), **options)


def invitation(term, code):
    return invitations_of(Term.objects.get(pk=term.pk).round).get(lecturer__code=code)


def link(term, code):
    return reverse("preferences:link", args=[invitation(term, code).token])


def entry(term, code):
    return term.lecturers.filter(code=code).first() or term.courses.get(code=code)


def stored(term, code):
    return record_of(entry(term, code))


class Filled(HTMLParser):
    """What a browser would send for the inputs of a page."""

    def __init__(self, html):
        super().__init__()
        self.data, self.area, self.select = {}, None, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.area = attributes["name"] if tag == "textarea" else None
        if tag == "select":
            self.select = attributes["name"]
        if tag == "option" and "selected" in attributes:
            self.data[self.select] = [attributes["value"] or ""]
        ticked = attributes.get("type") not in ("checkbox", "radio") or "checked" in attributes
        if tag == "input" and "name" in attributes and ticked:
            self.data.setdefault(attributes["name"], []).append(attributes.get("value") or "")

    def handle_data(self, text):
        if self.area:
            self.data[self.area], self.area = [text.strip()], None


class Form:
    """A lecturer's form as loaded now. Changes are `field=value`, or `COURSE={field: value}`."""

    def __init__(self, client, term, code, url=None):
        self.client, self.term, self.url = client, term, url or link(term, code)
        self.html = client.get(self.url + "?change").text
        self.data = Filled(self.html).data

    def shows(self, field, course=None):
        return self.data.get(f"{field}-{entry(self.term, course).pk}" if course else field, [])

    def submit(self, **changes):
        data = dict(self.data)
        for key, value in changes.items():
            if isinstance(value, dict):
                data |= {f"{field}-{entry(self.term, key).pk}": said for field, said in value.items()}
                if "preferred" in value:
                    data[f"follows-{entry(self.term, key).pk}"] = value.get("follows", "False")
            else:
                data[key] = value
        return self.client.post(self.url, data, follow=True)

    def autosave(self, **changes):
        return self.submit(autosave="1", **changes).json()
