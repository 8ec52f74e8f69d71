import datetime

from django.db import migrations, models


def mark_planned(apps, schema_editor):
    plans = apps.get_model("approval", "ControlPlan").objects.filter(dossier=models.OuterRef("dossier"))
    apps.get_model("approval", "Approval").objects.filter(models.Exists(plans)).update(has_control_plan=True)


class Migration(migrations.Migration):
    dependencies = [("approval", "0004_last_inspection")]
    operations = [
        migrations.AddField("approval", "has_control_plan", models.BooleanField(default=False)),
        migrations.AddField(
            "approval",
            "remind_on",
            models.DateField(default=datetime.date.min, help_text="No reminder falls due before this day"),
        ),
        migrations.AddIndex(
            "approval",
            models.Index(
                fields=["dossier"],
                condition=models.Q(has_control_plan=False, status="granted"),
                name="approval_without_plan",
            ),
        ),
        migrations.AddIndex("approval", models.Index(fields=["remind_on"], name="approval_by_reminder")),
        migrations.RunPython(mark_planned, migrations.RunPython.noop),
    ]
