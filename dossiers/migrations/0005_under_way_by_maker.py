from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('accounts', '0002_search_and_versions'),
        ('dossiers', '0004_letters_index'),
    ]

    operations = [
        migrations.AddIndex(
            model_name='dossier',
            index=models.Index(condition=models.Q(('stage__in', ['draft', 'assessment', 'testing', 'decision'])), fields=['manufacturer'], name='dossier_under_way_by_maker'),
        ),
    ]
