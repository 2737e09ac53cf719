from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from timetable_site import data_folder
from timetable_site.backup.archive import BackupError
from timetable_site.backup.restoring import restore_backup


class Command(BaseCommand):
    help = "Fill the configured database from a backup. Stop the web server and the workers first."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a file written by `backup`")
        parser.add_argument("--replace", action="store_true", help="discard what the database holds now")

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        try:
            manifest = restore_backup(file, replace=replace)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
        except (BackupError, DatabaseError) as error:
            raise CommandError(error) from error
        # Links that were mailed before the backup are signed with its key.
        data_folder.replace_secret_key(settings.DATA_DIR, manifest.secret_key)
        self.stdout.write(f"Restored {sum(manifest.rows.values())} rows from {file}.")
