from django.db import migrations

from compliance.log import triggers


class Migration(migrations.Migration):
    dependencies = [("compliance", "0001_initial")]

    # SQLite rebuilds a table to alter it, and drops its triggers: a later migration that alters
    # the log's table must install them again.
    operations = [migrations.RunPython(triggers.install)]
