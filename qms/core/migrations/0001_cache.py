from django.core.management import call_command
from django.db import migrations


class Migration(migrations.Migration):
    operations = [
        migrations.RunPython(
            lambda _apps, editor: call_command("createcachetable", database=editor.connection.alias),
            migrations.RunPython.noop,
        )
    ]
