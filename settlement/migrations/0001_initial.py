import django.db.models.deletion
from django.db import migrations, models

import settlement.money


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="AssessedUnit",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "scope",
                        "term",
                        "subject",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("scope", models.TextField()),
                ("term", models.TextField()),
                ("subject", models.TextField()),
                ("first_month", models.SmallIntegerField()),
                ("last_month", models.SmallIntegerField(db_index=True)),
                ("reads", models.TextField()),
                ("holds_from", models.DateField(db_index=True)),
                ("holds_until", models.DateField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("content", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Balance",
            fields=[
                (
                    "participant",
                    models.CharField(max_length=100, primary_key=True, serialize=False),
                ),
                ("amount", settlement.money.MoneyField()),
                ("unstated", models.BooleanField()),
                ("interest_unbilled", models.BooleanField()),
                ("last_statement_month", models.TextField(blank=True)),
                ("suspended", models.BooleanField()),
                ("reinstatement_due", models.BooleanField()),
            ],
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                ("number", models.CharField(max_length=20, primary_key=True, serialize=False)),
                ("case", models.CharField(db_index=True, max_length=20)),
                ("participant", models.TextField(db_index=True)),
                ("position", models.BigIntegerField(unique=True)),
                ("day", models.DateField()),
                ("amount", settlement.money.MoneyField()),
            ],
        ),
        migrations.CreateModel(
            name="OpenDebt",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("participant", models.TextField(db_index=True)),
                ("text", models.TextField()),
                ("fund", models.TextField(blank=True)),
                ("month", models.TextField(blank=True)),
                ("locality", models.TextField(blank=True)),
                ("statement", models.TextField(blank=True)),
                ("due", models.DateField(db_index=True, null=True)),
                ("outstanding", settlement.money.MoneyField()),
            ],
        ),
        migrations.CreateModel(
            name="Statement",
            fields=[
                ("number", models.CharField(max_length=20, primary_key=True, serialize=False)),
                ("participant", models.TextField(db_index=True)),
                ("position", models.BigIntegerField(unique=True)),
                ("month", models.TextField()),
                ("day", models.DateField()),
                ("due", models.DateField()),
                ("closing", settlement.money.MoneyField()),
            ],
        ),
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("matter", models.TextField()),
                ("participant", models.TextField(db_index=True)),
                ("subject", models.TextField()),
                ("ref", models.TextField(blank=True)),
                ("text", models.TextField()),
                ("due", models.DateField(null=True)),
                ("cost", settlement.money.MoneyField(null=True)),
                ("consequence", models.TextField(blank=True)),
                ("scope", models.TextField()),
                ("term", models.TextField()),
                ("unit_subject", models.TextField()),
            ],
            options={
                "indexes": [
                    models.Index(
                        fields=["scope", "term", "unit_subject"],
                        name="settlement__scope_0888ba_idx",
                    ),
                    models.Index(fields=["matter", "ref"], name="settlement__matter_e1a88f_idx"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Case",
            fields=[
                ("id", models.CharField(max_length=20, primary_key=True, serialize=False)),
                ("participant", models.TextField(db_index=True)),
                ("rule", models.TextField()),
                ("subject", models.TextField()),
                ("month", models.TextField()),
                (
                    "stage",
                    models.TextField(
                        choices=[
                            ("review", "To review"),
                            ("dismissed", "Dismissed"),
                            ("noticed", "Awaiting a response"),
                            ("responded", "Awaiting a decision"),
                            ("proposed", "Awaiting approval"),
                            ("imposed", "Imposed"),
                            ("withdrawn", "Withdrawn"),
                            ("disputed", "Disputed"),
                            ("decided", "Dispute decided"),
                        ],
                        db_index=True,
                    ),
                ),
                ("amount", settlement.money.MoneyField()),
                ("noticed", settlement.money.MoneyField(null=True)),
                ("imposed", settlement.money.MoneyField()),
                ("assignee", models.TextField(blank=True)),
                ("respond_by", models.DateField(null=True)),
                ("changed", models.BooleanField()),
            ],
            options={
                "indexes": [
                    models.Index(fields=["month", "id"], name="settlement__month_18f121_idx")
                ],
            },
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                ("id", models.CharField(max_length=20, primary_key=True, serialize=False)),
                ("rule", models.TextField()),
                ("participant", models.TextField()),
                ("subject", models.TextField()),
                ("period", models.TextField()),
                ("month", models.TextField()),
                (
                    "status",
                    models.TextField(
                        choices=[
                            ("final", "Final"),
                            ("provisional", "Provisional"),
                            ("waiting", "Waiting"),
                            ("withdrawn", "Withdrawn"),
                        ]
                    ),
                ),
                ("amount", settlement.money.MoneyField(null=True)),
                ("summary", models.TextField()),
                ("waiting_for", models.TextField(blank=True)),
                ("version", models.IntegerField()),
                ("digest", models.TextField()),
                ("case", models.TextField(db_index=True)),
                ("scope", models.TextField()),
                ("term", models.TextField()),
                ("unit_subject", models.TextField()),
            ],
            options={
                "indexes": [
                    models.Index(
                        fields=["scope", "term", "unit_subject"],
                        name="settlement__scope_7c5771_idx",
                    ),
                    models.Index(
                        fields=["month", "period", "id"], name="settlement__month_182094_idx"
                    ),
                    models.Index(fields=["participant"], name="settlement__partici_7fb3f2_idx"),
                    models.Index(fields=["subject"], name="settlement__subject_9e6f5f_idx"),
                    models.Index(fields=["status", "rule"], name="settlement__status_b3d117_idx"),
                ],
            },
        ),
        migrations.CreateModel(
            name="JournalEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.BigIntegerField()),
                ("line", models.IntegerField()),
                ("day", models.DateField(db_index=True)),
                (
                    "kind",
                    models.TextField(
                        choices=[
                            ("imposed", "Imposed"),
                            ("true_up", "True-up"),
                            ("payment", "Payment"),
                            ("payout", "Paid out"),
                            ("interest", "Interest"),
                            ("collected", "Collected"),
                            ("spent", "Replacement capacity"),
                            ("rebate", "Rebate"),
                            ("credited", "Rate Schedule 1"),
                        ]
                    ),
                ),
                (
                    "debit",
                    models.TextField(
                        choices=[
                            ("cash", "Cash"),
                            ("receivable", "Participants' accounts"),
                            ("uncollected", "Imposed, not yet collected"),
                            ("held", "Collected, not yet passed on"),
                            ("rate_schedule_1", "Applied to Rate Schedule 1"),
                            ("interest_paid", "Interest allowed"),
                        ]
                    ),
                ),
                (
                    "credit",
                    models.TextField(
                        choices=[
                            ("cash", "Cash"),
                            ("receivable", "Participants' accounts"),
                            ("uncollected", "Imposed, not yet collected"),
                            ("held", "Collected, not yet passed on"),
                            ("rate_schedule_1", "Applied to Rate Schedule 1"),
                            ("interest_paid", "Interest allowed"),
                        ]
                    ),
                ),
                ("amount", settlement.money.MoneyField()),
                ("text", models.TextField()),
                ("participant", models.TextField(blank=True, db_index=True)),
                ("fund", models.TextField(blank=True)),
                ("month", models.TextField(blank=True, db_index=True)),
                ("locality", models.TextField(blank=True)),
                ("notice", models.TextField(blank=True)),
                ("corrects", models.BigIntegerField(null=True)),
                ("since", models.DateField(null=True)),
            ],
            options={
                "verbose_name_plural": "journal entries",
                "constraints": [
                    models.UniqueConstraint(fields=("position", "line"), name="entered_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.TextField(
                        choices=[("running", "Running"), ("done", "Done"), ("failed", "Failed")],
                        default="running",
                    ),
                ),
                ("today", models.DateField()),
                ("position", models.BigIntegerField()),
                ("rules_version", models.TextField()),
                ("rebuild", models.BooleanField(default=False)),
                ("started_by", models.TextField()),
                ("started_at", models.DateTimeField()),
                ("finished_at", models.DateTimeField(null=True)),
                ("night", models.DateField(null=True)),
                ("planned", models.BooleanField(default=False)),
                ("units", models.IntegerField(default=0)),
                ("new", models.IntegerField(default=0)),
                ("changed", models.IntegerField(default=0)),
                ("withdrawn", models.IntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                (
                    "previous",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="settlement.run",
                    ),
                ),
            ],
            options={
                "verbose_name": "assessment run",
            },
        ),
        migrations.CreateModel(
            name="FindingVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.IntegerField()),
                (
                    "status",
                    models.TextField(
                        choices=[
                            ("final", "Final"),
                            ("provisional", "Provisional"),
                            ("waiting", "Waiting"),
                            ("withdrawn", "Withdrawn"),
                        ]
                    ),
                ),
                ("amount", settlement.money.MoneyField(null=True)),
                ("working", models.TextField()),
                ("why", models.TextField(blank=True)),
                ("causes", models.JSONField(default=list)),
                (
                    "finding",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="versions",
                        to="settlement.finding",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="settlement.run",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Share",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("units", models.BinaryField()),
                ("claimed_at", models.DateTimeField(null=True)),
                ("done", models.BooleanField(default=False)),
                ("results", models.BinaryField(null=True)),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="shares",
                        to="settlement.run",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "running")),
                fields=("state",),
                name="one_run_at_a_time",
            ),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "failed"), _negated=True),
                fields=("night",),
                name="one_run_a_night",
            ),
        ),
        migrations.AddConstraint(
            model_name="findingversion",
            constraint=models.UniqueConstraint(
                fields=("finding", "number"), name="numbered_versions"
            ),
        ),
    ]
