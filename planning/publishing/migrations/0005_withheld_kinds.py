"""A public term stays public for curricula, lecturers and rooms, because nothing is withheld at first."""

from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('publishing', '0004_single_dates'),
    ]

    operations = [
        migrations.AddField(
            model_name='publication',
            name='withheld',
            field=models.JSONField(blank=True, default=list),
        ),
    ]
