import hashlib

from django.apps.registry import Apps
from django.db import migrations, models
from django.utils.crypto import salted_hmac


def keep_earlier_keys(apps: Apps, schema_editor: object) -> None:
    """Store a digest of each calendar key that was handed out, and drop the secret from which they were made."""
    earlier_key, version = (apps.get_model("publishing", name) for name in ("EarlierKey", "Version"))
    for publication in apps.get_model("publishing", "Publication").objects.all():
        calendars = {
            f"{kind} {entry_id}"
            for entry_ids in version.objects.filter(term=publication.pk).values_list("entry_ids", flat=True)
            for kind in ("curriculum", "lecturer", "room")
            for entry_id in entry_ids[kind].values()
        }
        seed, rows = _digest(f"seed {publication.secret}"), []
        for calendar in calendars:
            key = salted_hmac("calendar", calendar, publication.secret, algorithm="sha256").hexdigest()[:32]
            rows.append(earlier_key(publication=publication, digest=_digest(f"{seed} {calendar} 0 {key}")))
        earlier_key.objects.bulk_create(rows, batch_size=400)
        publication.secret = seed
        publication.save(update_fields=["secret"])


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


class Migration(migrations.Migration):
    dependencies = [("publishing", "0001_initial")]

    operations = [
        migrations.AddField("publication", "key_changes", models.JSONField(blank=True, default=dict)),
        migrations.CreateModel(
            "EarlierKey",
            [
                ("digest", models.CharField(max_length=64, primary_key=True, serialize=False)),
                (
                    "publication",
                    models.ForeignKey("publishing.publication", models.CASCADE, related_name="earlier_keys"),
                ),
            ],
        ),
        migrations.RunPython(keep_earlier_keys),
    ]
