from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from timetable_site.backup.archive import BackupError
from timetable_site.backup.writing import write_backup


class Command(BaseCommand):
    help = "Write the whole installation to one file. Fairweek may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="the zip file to write")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            manifest = write_backup(file)
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from error
        except (BackupError, DatabaseError) as error:
            raise CommandError(error) from error
        self.stdout.write(f"Wrote {sum(manifest.rows.values())} rows to {file}.")
