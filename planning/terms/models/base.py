"""What the tables have in common."""

from django.db import models


def unique(*fields: str) -> models.UniqueConstraint:
    return models.UniqueConstraint(fields=fields, name="%(class)s_unique")


def check(name: str, condition: models.Q) -> models.CheckConstraint:
    return models.CheckConstraint(condition=condition, name=f"%(class)s_{name}")


class Item(models.Model):
    """One item of a list. A list that changes is written anew, so the ids keep its order."""

    class Meta:
        abstract = True
        ordering = ["id"]
