"""Django's models are written by hand, so these tests hold them to the records that they store."""

from datetime import date
from typing import get_args

import pytest
from django.db import models
from pydantic_core import to_jsonable_python

from optimizer.descriptions import Target, described
from planning.terms.models import RuleLink, Term
from planning.terms.models.base import Item
from planning.terms.schema import TermData
from planning.terms.storage.layout import KINDS, PAIR_LISTINGS, TERM_COLUMNS, TERM_FIELDS, TERM_LISTINGS, target_of

COLUMN_TYPES = {
    bool: models.BooleanField,
    int: models.IntegerField,
    float: models.FloatField,
    str: models.CharField,
    date: models.DateField,
}
LINKED = {*KINDS, "period", "slot"}
COLUMNS = [(Term, described(TermData)[name]) for name in TERM_COLUMNS] + [
    (kind.model, field)
    for kind in KINDS.values()
    for field in described(kind.record_class).values()
    if field.name in kind.columns
]
LISTINGS = [(listing, described(TermData)[name]) for name, listing in (TERM_LISTINGS | PAIR_LISTINGS).items()] + [
    (kind.listings[field.name], field)
    for kind in KINDS.values()
    for field in described(kind.record_class).values()
    if field.name in kind.listings
]


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_each_field_of_a_record_is_stored_and_each_column_is_a_field(kind):
    fields = set(described(kind.record_class)) | ({"parameters", "links"} if kind.name == "rule" else set())
    assert sorted([kind.code_key, *kind.columns, *kind.listings]) == sorted(fields)
    columns = {column.name for column in kind.model._meta.fields}
    assert columns - {"id", "term", "code", "position", "version"} == set(kind.columns)


def test_each_key_of_a_term_is_stored():
    keys = [info.alias or name for name, info in TermData.model_fields.items()]
    assert sorted(keys) == sorted(["format", *TERM_FIELDS, *PAIR_LISTINGS, *(kind.key for kind in KINDS.values())])


def test_each_link_table_is_used_for_all_that_it_holds():
    held = {(table, name) for table in Item.__subclasses__() for name in table.HOLDS}
    assert held - {(RuleLink, "links")} == {(listing.model, field.name) for listing, field in LISTINGS}


def test_a_column_takes_what_its_field_allows():
    for model, field in COLUMNS:
        column = model._meta.get_field(field.name)
        if field.name == "department":
            assert column.related_model._meta.get_field("name").max_length == field.longest
        elif field.refers in LINKED:
            assert (field.shape, column.related_model._meta.model_name) == ("single", field.refers), column
        elif not isinstance(column, models.JSONField):
            assert field.shape == "single" and isinstance(column, COLUMN_TYPES[field.value_type]), column
        if isinstance(column, models.CharField):
            assert column.max_length >= max([field.longest or 0, *map(len, field.choices)]), column
            assert not column.choices or sorted(dict(column.choices)) == sorted(field.choices), column
        else:
            assert column.null == field.nullable, column
        if isinstance(column, models.SmallIntegerField):
            assert field.maximum < 2**15, column
        # A migration gives this value to the rows that are already there.
        if not field.required:
            assert (column.get_default() or None) == (to_jsonable_python(field.default) or None), column


def test_whatever_can_be_renamed_or_deleted_is_stored_as_a_foreign_key():
    for listing, field in LISTINGS:
        target = target_of(listing.model, listing.columns[0])
        assert (target and target._meta.model_name) == (field.refers if field.refers in LINKED else None), field.name
    for target in LINKED.intersection(get_args(Target)):
        assert target_of(RuleLink, target)._meta.model_name == target
