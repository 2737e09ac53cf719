import hashlib

from django.apps.registry import Apps
from django.db import migrations


def store_digests(apps: Apps, schema_editor: object) -> None:
    """Replace each token by its digest: see `link_tokens.seed_of`."""
    for model in (apps.get_model("preferences", name) for name in ("Invitation", "Survey")):
        for pk, token in list(model.objects.exclude(link_seed=None).values_list("pk", "link_seed")):
            model.objects.filter(pk=pk).update(link_seed=hashlib.sha256(token.encode()).hexdigest()[:32])


class Migration(migrations.Migration):
    dependencies = [("preferences", "0003_limit_requests")]

    operations = [
        migrations.RenameField("invitation", "token", "link_seed"),
        migrations.RenameField("survey", "token", "link_seed"),
        migrations.RunPython(store_digests),
    ]
