"""Two people create a term with one code at the same moment. One succeeds, and the other is told why not."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import ValidationError
from django.db import connection

from planning.continuity.copying import copy_term
from planning.sheets.importing import File, prepare_import
from planning.terms.models import Term
from planning.terms.saving import create_term

WAYS = {
    "form": lambda: create_term("new"),
    "upload": lambda: prepare_import(Term(code="new"), [File("rooms.csv", b"Code,Seats\nR1,10\n")]).apply(),
    "copy": lambda: copy_term(Term.objects.get(code="old"), "new", {}, None, None),
}


def after_validation(monkeypatch, action):
    validate = Term.full_clean
    monkeypatch.setattr(Term, "full_clean", lambda term: (validate(term), action()))


@pytest.mark.parametrize("way", WAYS)
def test_a_code_that_is_taken_after_it_was_checked_is_refused(db, monkeypatch, way):
    create_term("old")
    after_validation(monkeypatch, lambda: Term.objects.create(code="new"))
    with pytest.raises(ValidationError, match="already exists"):
        WAYS[way]()


@pytest.mark.services
def test_of_several_at_once_exactly_one_succeeds(transactional_db, monkeypatch):
    create_term("old")
    after_validation(monkeypatch, threading.Barrier(len(WAYS), timeout=60).wait)

    def attempt(way):
        try:
            way()
        except ValidationError as error:
            return list(error.message_dict)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(WAYS)) as pool:
        assert sorted(pool.map(attempt, WAYS.values()), key=bool) == [None, ["code"], ["code"]]
    assert Term.objects.filter(code="new").count() == 1
