from itertools import islice

from django.db import migrations

import accounts.models
from web.text import fold


def fill(apps, schema_editor):
    notifications = apps.get_model("dossiers", "Notification").objects.using(schema_editor.connection.alias)
    stored = notifications.only("text").iterator()
    while rows := list(islice(stored, 1000)):
        for row in rows:
            row.search_text = fold(row.text)
        notifications.bulk_update(rows, ["search_text"])


class Migration(migrations.Migration):
    dependencies = [("dossiers", "0005_under_way_by_maker")]

    operations = [
        migrations.AddField(
            model_name="notification",
            name="search_text",
            field=accounts.models.SearchField(blank=True, editable=False),
        ),
        migrations.RunPython(fill, migrations.RunPython.noop),
    ]
