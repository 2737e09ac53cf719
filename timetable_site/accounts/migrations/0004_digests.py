import hashlib

from django.apps.registry import Apps
from django.db import migrations


def store_digests(apps: Apps, schema_editor: object) -> None:
    """Replace each API token and each session's key by its digest. Both go on working."""
    for model, mark in ((apps.get_model("authtoken", "Token"), "sha256:"), (apps.get_model("sessions", "Session"), "")):
        for key in list(model.objects.values_list("pk", flat=True)):
            digest = (mark + hashlib.sha256(key.encode()).hexdigest())[:40]
            model.objects.filter(pk=key).update(**{model._meta.pk.name: digest})


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_oidc_issuer"),
        ("authtoken", "0004_alter_tokenproxy_options"),
        ("sessions", "0001_initial"),
    ]

    operations = [migrations.RunPython(store_digests)]
