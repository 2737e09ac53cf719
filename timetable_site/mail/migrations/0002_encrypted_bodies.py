from django.apps.registry import Apps
from django.db import migrations

from timetable_site.encrypted_text import EncryptedTextField


def encrypt(apps: Apps, schema_editor: object) -> None:
    mails = apps.get_model("mail", "Mail").objects
    for pk, body in list(mails.exclude(body="").values_list("pk", "body")):
        mails.filter(pk=pk).update(body=EncryptedTextField().get_prep_value(body))


class Migration(migrations.Migration):
    dependencies = [("mail", "0001_initial")]

    operations = [
        migrations.RunPython(encrypt),
        # The column's type stays the same.
        migrations.SeparateDatabaseAndState([], [migrations.AlterField("mail", "body", EncryptedTextField())]),
    ]
