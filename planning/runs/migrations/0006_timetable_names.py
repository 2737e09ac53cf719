from django.db import migrations, models


def number_timetables(apps, schema_editor):
    Timetable = apps.get_model("runs", "Timetable")
    for run in apps.get_model("runs", "Run").objects.values_list("pk", flat=True):
        shown = Timetable.objects.filter(run=run, superseded_at=None).order_by("perturbations", "lecturers")
        for number, pk in enumerate(list(shown.values_list("pk", flat=True)), start=1):
            Timetable.objects.filter(pk=pk).update(number=number)


class Migration(migrations.Migration):
    dependencies = [("runs", "0005_partial_timetable")]

    operations = [
        migrations.AddField("timetable", "number", models.PositiveIntegerField(blank=True, null=True)),
        migrations.AddField("timetable", "name", models.CharField(blank=True, max_length=300)),
        migrations.RunPython(number_timetables, migrations.RunPython.noop),
    ]
