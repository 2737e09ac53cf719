"""The backup file: a zip archive with a manifest and, for each table, one JSON array per row."""

import base64
import json
from collections.abc import Iterable, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any, Literal
from uuid import UUID

from django.db import models
from django.db.migrations.loader import MigrationLoader
from django.utils.duration import duration_iso_string
from pydantic import BaseModel

MANIFEST = "manifest.json"
# Sign-ins, throttle counts and signs of life are not worth keeping.
TRANSIENT_TABLES = {"sessions.session", "timetable_site.tally", "runs.worker", "mail.queue"}


class BackupError(Exception):
    pass


class Manifest(BaseModel):
    format: Literal["fairweek-backup/1"] = "fairweek-backup/1"
    migrations: list[tuple[str, str]]
    secret_key: str
    columns: dict[str, list[str]] = {}
    rows: dict[str, int] = {}
    last_keys: dict[str, int] = {}


def tables(loader: MigrationLoader, migrations: Iterable[tuple[str, str]]) -> dict[str, type[models.Model]]:
    """Return the models as these migrations left them, which is not necessarily as the code has them today."""
    apps = loader.project_state(list(migrations)).apps
    stored = (model for model in apps.get_models(include_auto_created=True) if model._meta.can_migrate("default"))
    return {model._meta.label_lower: model for model in stored}


def encode_row(row: Sequence[Any]) -> bytes:
    return json.dumps(row, default=as_text, separators=(",", ":")).encode() + b"\n"


def as_text(value: object) -> str:
    """Write a value as its field's `to_python` reads it. Django's own encoder would cut off microseconds."""
    match value:
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case bytes() | memoryview():
            return base64.b64encode(value).decode()
        case Decimal() | UUID():
            return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def decode_value(field: "models.Field[Any, Any]", value: Any) -> Any:
    if value is None and isinstance(field, models.JSONField) and not field.null:
        return models.Value(None, models.JSONField())
    return None if value is None else field.to_python(value)
