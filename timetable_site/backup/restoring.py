"""Rebuilds the tables as they were when a backup was made, fills them, and then migrates them to today's."""

import json
import os
import zlib
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import DatabaseError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.test import override_settings

from timetable_site.backup.archive import MANIFEST, TRANSIENT_TABLES, BackupError, Manifest, decode_value, tables
from timetable_site.backup.sequences import set_last_key

Table = type[models.Model]
DAMAGED_FILE_ERRORS = (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, ValidationError)
FILLED_BY_DJANGO = {"auth.permission", "contenttypes.contenttype"}


def restore_backup(path: Path, *, replace: bool) -> Manifest:
    """Restore the backup. If anything in it cannot be restored, the database is left as it was."""
    try:
        with ZipFile(path) as archive:
            manifest = Manifest.model_validate_json(archive.read(MANIFEST))
            # SQLite changes tables in a transaction only if foreign keys were switched off before it began.
            with later_key(manifest), connection.constraint_checks_disabled(), transaction.atomic():
                rebuild(archive, manifest, replace=replace)
    except DAMAGED_FILE_ERRORS as error:
        raise BackupError(f"{path} is damaged or is not a Fairweek backup. Nothing was changed. ({error})") from error
    with later_key(manifest):
        call_command("migrate", interactive=False, verbosity=0)
    return manifest


def later_key(manifest: Manifest) -> override_settings:
    """Store encrypted columns under the secret key that the installation will have after the restore."""
    from_environment = os.environ.get("FAIRWEEK_SECRET_KEY")
    return override_settings(SECRET_KEY=settings.SECRET_KEY if from_environment else manifest.secret_key)


def rebuild(archive: ZipFile, manifest: Manifest, *, replace: bool) -> None:
    loader = MigrationLoader(connection)
    if not {*manifest.migrations, *loader.applied_migrations} <= set(loader.graph.nodes):
        raise BackupError("The backup or the database is from a newer release of Fairweek. Upgrade first.")
    present = tables(loader, loader.applied_migrations) if loader.applied_migrations else {}
    if not replace and any(
        present[name]._base_manager.exists() for name in set(present) - TRANSIENT_TABLES - FILLED_BY_DJANGO
    ):
        raise BackupError("The database is not empty. Add --replace to discard everything in it.")
    drop(present.values())

    executor = MigrationExecutor(connection)
    order = (node for leaf in loader.graph.leaf_nodes() for node in loader.graph.forwards_plan(leaf))
    wanted = [node for node in dict.fromkeys(order) if node in manifest.migrations]
    executor.migrate(wanted, plan=[(executor.loader.graph.nodes[node], False) for node in wanted])

    connection.check_constraints()  # also defers again those that a migration made immediate
    restored = tables(loader, manifest.migrations)
    for label, columns in manifest.columns.items():
        with archive.open(f"{label}.jsonl") as lines:
            fill(restored[label], columns, lines)
        if restored[label]._base_manager.count() != manifest.rows[label]:
            raise ValueError(f"rows of {label} are missing")
    connection.check_constraints()
    for label, key in manifest.last_keys.items():
        set_last_key(restored[label], key)


def drop(present: Iterable[Table]) -> None:
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    names = [*(table._meta.db_table for table in present), "django_migrations"]
    execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(name)}{cascade}" for name in names)


def fill(table: Table, columns: list[str], lines: Iterable[bytes]) -> None:
    fields = {field.attname: field for field in table._meta.concrete_fields}
    for field in fields.values():
        if isinstance(field, models.DateField | models.TimeField):
            field.auto_now = field.auto_now_add = False  # keeps the stored times; this model class is our own copy
    rows = (
        table(
            **{name: decode_value(fields[name], value) for name, value in zip(columns, json.loads(line), strict=True)}
        )
        for line in lines
    )
    try:
        execute([f"DELETE FROM {connection.ops.quote_name(table._meta.db_table)}"])  # what a migration put there
        while batch := list(islice(rows, 100)):
            table._base_manager.bulk_create(batch)
    except DatabaseError as error:
        raise BackupError(
            f"The database refused a row of {table._meta.label}. Nothing was changed. ({error})"
        ) from error


def execute(statements: Iterable[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
