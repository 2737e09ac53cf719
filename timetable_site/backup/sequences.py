"""The last key that each table gave out. The history refers to deleted rows by key, so none may be used twice."""

from django.db import connection, models


def last_key(table: type[models.Model]) -> int | None:
    if not isinstance(table._meta.pk, models.AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table._meta.db_table])
        else:
            sequence = [connection.ops.quote_name(table._meta.db_table), table._meta.pk.column]
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)", sequence)
        return cursor.fetchone()[0]


def set_last_key(table: type[models.Model], key: int) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table._meta.db_table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table._meta.db_table, key])
        else:
            sequence = [connection.ops.quote_name(table._meta.db_table), table._meta.pk.column]
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*sequence, key])
