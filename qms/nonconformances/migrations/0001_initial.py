import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("approvals", "0001_initial"),
        ("materials", "0001_initial"),
        ("orders", "0001_initial"),
        ("production", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Concession",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "recorded_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="recorded"),
                ),
                ("justification", models.TextField(verbose_name="why it is fit for use")),
                ("cause", models.TextField(verbose_name="cause")),
                ("corrective_action", models.TextField(verbose_name="corrective action")),
                ("found", models.CharField(blank=True, max_length=200, verbose_name="value found")),
                ("limit", models.CharField(blank=True, max_length=200, verbose_name="its limit")),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Nonconformance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "recorded_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="recorded"),
                ),
                (
                    "scope",
                    models.CharField(
                        choices=[
                            ("isolator", "Isolator"),
                            ("batch", "Batch"),
                            ("heat", "Heat"),
                            ("lot", "Lot"),
                            ("group", "Group"),
                        ],
                        max_length=10,
                        verbose_name="opened for",
                    ),
                ),
                ("subject_name", models.CharField(max_length=300)),
                ("lot_id", models.BigIntegerField(blank=True, null=True)),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("inspection", "Inspection"),
                            ("test", "Test"),
                            ("batch_test", "Batch test"),
                            ("heat_test", "Mill certificate"),
                            ("hand", "Reported by hand"),
                        ],
                        max_length=20,
                        verbose_name="found by",
                    ),
                ),
                ("record_type", models.CharField(blank=True, max_length=60)),
                ("record_id", models.BigIntegerField(blank=True, null=True)),
                ("failed_checks", models.JSONField(blank=True, default=list)),
                (
                    "aspect",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("size", "Plan size, height or flange size"),
                            ("alignment", "Flatness, offset or bolt holes"),
                            ("appearance", "Appearance"),
                            ("material", "Rubber, steel or bond"),
                            ("performance", "Stiffness, damping or strength"),
                        ],
                        max_length=20,
                        verbose_name="what is wrong",
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="what was found")),
                (
                    "batch",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="nonconformances",
                        to="materials.batch",
                    ),
                ),
                (
                    "heat",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="nonconformances",
                        to="materials.heat",
                    ),
                ),
                (
                    "isolator",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="nonconformances",
                        to="orders.isolator",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Hold",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "recorded_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="recorded"),
                ),
                (
                    "isolator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="holds", to="orders.isolator"
                    ),
                ),
                (
                    "making",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="production.making",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "nonconformance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="holds",
                        to="nonconformances.nonconformance",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Disposition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "recorded_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="recorded"),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("scrapped", "Scrapped"),
                            ("reworked", "Reworked, to be inspected again"),
                            ("conceded", "Used as it is, under the engineer's concession"),
                            ("record_voided", "The record was voided as invalid"),
                            ("unfounded", "Opened in error"),
                        ],
                        max_length=20,
                        verbose_name="disposition",
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                ("cause", models.TextField(blank=True, verbose_name="cause")),
                ("corrective_action", models.TextField(blank=True, verbose_name="corrective action")),
                (
                    "concession",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="nonconformances.concession",
                    ),
                ),
                (
                    "decision",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="approvals.decision",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "nonconformance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="dispositions",
                        to="nonconformances.nonconformance",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="concession",
            name="nonconformance",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="concessions",
                to="nonconformances.nonconformance",
            ),
        ),
        migrations.CreateModel(
            name="Scrapping",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "recorded_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="recorded"),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                ("is_returned", models.BooleanField(default=False, verbose_name="returned after shipment")),
                (
                    "isolator",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="scrapping", to="orders.isolator"
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Replacement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "recorded_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="recorded"),
                ),
                (
                    "isolator",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="replacing", to="orders.isolator"
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "scrapping",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replacement",
                        to="nonconformances.scrapping",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="UnrelatedCause",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "recorded_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="recorded"),
                ),
                ("cause", models.TextField(verbose_name="cause")),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
                (
                    "scrapping",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="unrelated_cause",
                        to="nonconformances.scrapping",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="nonconformance",
            constraint=models.UniqueConstraint(fields=("record_type", "record_id"), name="one_for_each_record"),
        ),
        migrations.AddConstraint(
            model_name="hold",
            constraint=models.UniqueConstraint(fields=("nonconformance", "making"), name="held_once"),
        ),
        migrations.AddConstraint(
            model_name="disposition",
            constraint=models.UniqueConstraint(
                condition=models.Q(("action", "conceded"), _negated=True),
                fields=("nonconformance",),
                name="disposed_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="disposition",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("action__in", ["record_voided", "unfounded"]),
                    models.Q(
                        models.Q(("cause", ""), _negated=True), models.Q(("corrective_action", ""), _negated=True)
                    ),
                    _connector="OR",
                ),
                name="cause_and_corrective_action",
            ),
        ),
        migrations.AddConstraint(
            model_name="disposition",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("action", "conceded"), _negated=True),
                    models.Q(("concession__isnull", False), ("decision__isnull", False)),
                    _connector="OR",
                ),
                name="conceded_by_the_engineer",
            ),
        ),
    ]
