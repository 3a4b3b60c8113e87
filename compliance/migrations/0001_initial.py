import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import compliance.uploads


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Head",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.BigIntegerField()),
                ("hash", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Mail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=64, unique=True)),
                ("to", models.JSONField()),
                ("subject", models.TextField()),
                ("body", models.TextField()),
                ("written_at", models.DateTimeField()),
                ("next_try", models.DateTimeField(db_index=True, null=True)),
                ("tries", models.IntegerField(default=0)),
                ("sent_at", models.DateTimeField(null=True)),
                ("error", models.TextField(blank=True)),
            ],
            options={
                "verbose_name": "e-mail",
            },
        ),
        migrations.CreateModel(
            name="Participant",
            fields=[
                (
                    "id",
                    models.CharField(
                        max_length=100, primary_key=True, serialize=False, verbose_name="id"
                    ),
                ),
                ("name", models.TextField()),
                ("email", models.TextField(blank=True, verbose_name="e-mail")),
            ],
        ),
        migrations.CreateModel(
            name="Receipt",
            fields=[
                ("digest", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("name", models.TextField()),
                ("author", models.TextField()),
                ("recorded_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Resource",
            fields=[
                (
                    "id",
                    models.CharField(
                        max_length=100, primary_key=True, serialize=False, verbose_name="id"
                    ),
                ),
                ("name", models.TextField(blank=True)),
                ("participant", models.CharField(db_index=True, max_length=100)),
                (
                    "kind",
                    models.TextField(
                        choices=[
                            ("generator", "Generator"),
                            ("storage", "Energy storage"),
                            ("wind", "Wind"),
                            ("solar", "Solar"),
                            ("municipal", "Municipal generation"),
                            ("system", "System Resource"),
                            ("aggregation", "Aggregation"),
                            ("scr", "Special Case Resource"),
                        ]
                    ),
                ),
                ("zone", models.TextField(blank=True, verbose_name="Load Zone")),
                ("external", models.BooleanField()),
            ],
        ),
        migrations.CreateModel(
            name="Tenure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("participant", models.CharField(db_index=True, max_length=100)),
                ("resource", models.CharField(db_index=True, max_length=100)),
                ("first_month", models.SmallIntegerField()),
                ("last_month", models.SmallIntegerField()),
                ("holds", models.BooleanField()),
            ],
        ),
        migrations.CreateModel(
            name="StoredEvent",
            fields=[
                ("position", models.BigIntegerField(primary_key=True, serialize=False)),
                ("recorded_at", models.DateTimeField()),
                ("author", models.TextField()),
                ("source", models.TextField()),
                ("line", models.IntegerField()),
                ("version", models.SmallIntegerField()),
                ("type", models.TextField()),
                ("subject", models.TextField()),
                ("key", models.TextField()),
                ("first_month", models.SmallIntegerField()),
                ("last_month", models.SmallIntegerField()),
                (
                    "effect",
                    models.TextField(
                        choices=[
                            ("new", "New"),
                            ("corrected", "Correction"),
                            ("retracted", "Retraction"),
                        ]
                    ),
                ),
                ("replaces", models.BigIntegerField(null=True)),
                ("body", models.TextField()),
                ("hash", models.CharField(max_length=64)),
            ],
            options={
                "verbose_name": "event",
                "indexes": [
                    models.Index(
                        fields=["type", "subject", "last_month", "first_month"], name="event_shelf"
                    ),
                    models.Index(fields=["key"], name="event_key"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("issued_at", models.DateTimeField()),
                ("revoked_at", models.DateTimeField(null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("name", models.TextField()),
                ("type_name", models.TextField(blank=True)),
                ("file", models.FileField(upload_to=compliance.uploads._stored_name)),
                ("sent_at", models.DateTimeField()),
                (
                    "state",
                    models.TextField(
                        choices=[
                            ("reading", "Reading"),
                            ("previewed", "Previewed"),
                            ("recording", "Recording"),
                            ("recorded", "Recorded"),
                        ],
                        default="reading",
                    ),
                ),
                ("again", models.BooleanField(default=False)),
                ("claimed_at", models.DateTimeField(null=True)),
                ("percent", models.SmallIntegerField(default=0)),
                ("stored_result", models.TextField(default="{}")),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Account",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.TextField(
                        choices=[
                            ("administrator", "Administrator"),
                            ("approver", "Approver"),
                            ("officer", "Officer"),
                            ("auditor", "Auditor"),
                            ("participant", "Participant's user"),
                            ("feed", "Data feed"),
                        ]
                    ),
                ),
                ("participant", models.CharField(blank=True, db_index=True, max_length=100)),
                ("event_types", models.JSONField(default=list)),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="account",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("role", "participant"), ("participant", ""), _connector="XOR"
                        ),
                        name="only_participants_have_one",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Answer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=200)),
                ("request_digest", models.CharField(max_length=64)),
                ("body", models.TextField()),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("user", "key"), name="one_answer_a_key")
                ],
            },
        ),
    ]
