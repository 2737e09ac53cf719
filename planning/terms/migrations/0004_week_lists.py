from django.db import migrations, models


def copy_letters(apps, schema_editor):
    courses = apps.get_model("terms", "Course").objects.using(schema_editor.connection.alias)
    for letter in ("A", "B"):
        courses.filter(letter=letter).update(weeks=letter)


class Migration(migrations.Migration):
    """A course's weeks become JSON, so that they can be a list of numbers as well as a letter."""

    dependencies = [("terms", "0003_real_semesters")]

    operations = [
        migrations.RemoveConstraint("course", "course_weeks_known"),
        migrations.RenameField("course", "weeks", "letter"),
        migrations.AddField("course", "weeks", models.JSONField(blank=True, null=True)),
        migrations.RunPython(copy_letters, migrations.RunPython.noop),
        migrations.RemoveField("course", "letter"),
    ]
