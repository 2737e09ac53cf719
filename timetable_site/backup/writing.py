"""Makes a backup while the application keeps running."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from timetable_site.backup.archive import MANIFEST, TRANSIENT_TABLES, BackupError, Manifest, encode_row, tables
from timetable_site.backup.sequences import last_key


def write_backup(path: Path) -> Manifest:
    """Write the backup, readable by its owner alone. An older file stays until the new one is complete."""
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder) / path.name
        draft.touch(mode=0o600)
        with ZipFile(draft, "w", ZIP_DEFLATED) as archive, consistent_read():
            manifest = write_tables(archive)
            archive.writestr(MANIFEST, manifest.model_dump_json())
        draft.replace(path)
    return manifest


@contextmanager
def consistent_read() -> Iterator[None]:
    """Read all tables as they were at one moment, without keeping writers waiting."""
    # This does not use atomic(), which takes the write lock on SQLite.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def write_tables(archive: ZipFile) -> Manifest:
    loader = MigrationLoader(connection)
    manifest = Manifest(migrations=sorted(loader.applied_migrations), secret_key=settings.SECRET_KEY)
    if not manifest.migrations:
        raise BackupError("There is no installation in this database. Check FAIRWEEK_DATA and DATABASE_URL.")
    if not set(manifest.migrations) <= set(loader.graph.nodes):
        raise BackupError("This database was last used by a newer release of Fairweek. Back it up with that one.")
    for label, model in tables(loader, manifest.migrations).items():
        if label in TRANSIENT_TABLES:
            continue
        columns = [field.attname for field in model._meta.concrete_fields if not field.generated]
        manifest.columns[label], manifest.rows[label] = columns, 0
        if key := last_key(model):
            manifest.last_keys[label] = key
        with archive.open(f"{label}.jsonl", "w", force_zip64=True) as file:
            # The chunks are small, because one row can hold the snapshot of a whole university.
            for row in model._base_manager.order_by("pk").values_list(*columns).iterator(chunk_size=50):
                file.write(encode_row(row))
                manifest.rows[label] += 1
    return manifest
