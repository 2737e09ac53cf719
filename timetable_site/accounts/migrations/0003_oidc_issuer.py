from django.apps.registry import Apps
from django.conf import settings
from django.db import migrations, models


def assume_configured_issuer(apps: Apps, schema_editor: object) -> None:
    """The links stay unconfirmed, because the provider may have been changed since they were made."""
    apps.get_model("accounts", "User").objects.exclude(oidc_subject="").update(oidc_issuer=settings.OIDC_ISSUER)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_oidc_subject")]

    operations = [
        migrations.AddField("user", "oidc_issuer", models.TextField(blank=True, editable=False)),
        migrations.AddField("user", "oidc_confirmed", models.BooleanField(default=False, editable=False)),
        migrations.AddField("user", "address_changes", models.PositiveIntegerField(default=0, editable=False)),
        migrations.RunPython(assume_configured_issuer),
    ]
