from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('reports', '0005_text_indexes'),
    ]

    operations = [
        migrations.AddField(
            model_name='storedverdict',
            name='digest',
            field=models.CharField(blank=True, help_text='Of the evidence that was judged', max_length=64),
        ),
    ]
