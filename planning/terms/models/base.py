"""What the tables have in common."""

from typing import Any, ClassVar

from django.db import models


def unique(*fields: str) -> models.UniqueConstraint:
    return models.UniqueConstraint(fields=fields, name="%(class)s_unique")


def check(name: str, condition: models.Q) -> models.CheckConstraint:
    return models.CheckConstraint(condition=condition, name=f"%(class)s_{name}")


class Item(models.Model):
    """One item of a list. The first column names the list's owner, the others hold the item, and ids keep the order."""

    HOLDS: ClassVar[tuple[str, ...]]
    """The fields of the owner's record that are stored in this table."""

    class Meta:
        abstract = True
        ordering = ["id"]

    @classmethod
    def where(cls, field: str) -> dict[str, Any]:
        """In a table that holds several fields, the column values that mark the rows of this one."""
        return {}
