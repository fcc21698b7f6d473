import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import qms.core.validation


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("approvals", "0001_initial"),
        ("files", "0001_initial"),
        ("instruments", "0001_initial"),
        ("orders", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="RoutineTest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "recorded_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="recorded"),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("compression", "Compression"), ("shear", "Shear"), ("ramp", "Ramp")],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("is_site", models.BooleanField(default=False, verbose_name="site test")),
                (
                    "tested_on",
                    models.DateField(validators=[qms.core.validation.validate_past], verbose_name="tested on"),
                ),
                ("read_options", models.JSONField(blank=True, default=dict)),
                ("values", models.JSONField(blank=True, default=dict)),
                ("laboratory", models.CharField(blank=True, max_length=150, verbose_name="laboratory")),
                (
                    "temperature_c",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-60),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="isolator's temperature (°C)",
                    ),
                ),
                (
                    "frequency_hz",
                    models.FloatField(
                        blank=True,
                        help_text="Not needed if the file has a time channel.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.0001),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="frequency (Hz)",
                    ),
                ),
                (
                    "axial_force_kn",
                    models.FloatField(
                        blank=True,
                        help_text="Not needed if the file has a channel for it.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="axial load (kN)",
                    ),
                ),
                ("scragged", models.BooleanField(default=False, verbose_name="scragged before the test")),
                (
                    "friction_kn",
                    models.FloatField(
                        default=0,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="rig's friction (kN)",
                    ),
                ),
                (
                    "moving_mass_kg",
                    models.FloatField(
                        default=0,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="rig's moving mass (kg)",
                    ),
                ),
                ("damaged", models.BooleanField(verbose_name="damaged under test")),
                (
                    "residual_offset_mm",
                    models.FloatField(
                        blank=True,
                        help_text="Measured within 48 h of the test. GB 20688.3 needs it after a shear test.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(2000),
                        ],
                        verbose_name="residual offset (mm)",
                    ),
                ),
                ("note", models.TextField(blank=True, verbose_name="note")),
                (
                    "basis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="approvals.approvalrequest"
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="files.storedfile",
                    ),
                ),
                (
                    "first_of_pair",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="second_of_pair",
                        to="laboratory.routinetest",
                    ),
                ),
                (
                    "isolator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="routine_tests", to="orders.isolator"
                    ),
                ),
                (
                    "partner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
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
                (
                    "report",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="files.storedfile",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="StagedFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("drop", models.CharField(db_index=True, max_length=32)),
                ("path", models.CharField(max_length=100)),
                ("name", models.CharField(max_length=200)),
                ("sha256", models.CharField(max_length=64)),
                ("size_bytes", models.BigIntegerField()),
                ("expires_at", models.DateTimeField(db_index=True)),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="RigProfile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("compression", "Compression"), ("shear", "Shear"), ("ramp", "Ramp")],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("options", models.JSONField()),
                ("column_names", models.JSONField()),
                ("overruled_units", models.JSONField(blank=True, default=dict)),
                ("file_name", models.CharField(blank=True, max_length=200)),
                ("saved_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "rig",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="profiles",
                        to="instruments.instrument",
                    ),
                ),
                (
                    "saved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("rig", "kind"), name="one_profile_for_a_kind")],
            },
        ),
        migrations.CreateModel(
            name="RoutineResult",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "recorded_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="recorded"),
                ),
                (
                    "verdict",
                    models.CharField(
                        choices=[
                            ("pass", "Pass"),
                            ("warning", "Warning"),
                            ("incomplete", "Incomplete"),
                            ("fail", "Fail"),
                        ],
                        max_length=10,
                        verbose_name="verdict",
                    ),
                ),
                ("stored_checks", models.JSONField(blank=True, default=list)),
                ("standard", models.CharField(blank=True, max_length=30, verbose_name="standard")),
                ("product_version", models.CharField(max_length=20)),
                ("limits_hash", models.CharField(max_length=64)),
                ("measured", models.JSONField(blank=True, default=dict)),
                ("factors", models.JSONField(blank=True, default=dict)),
                ("corrected", models.JSONField(blank=True, default=dict)),
                ("cycles", models.JSONField(blank=True, default=list)),
                ("judged_cycle", models.PositiveIntegerField(blank=True, null=True)),
                ("trace", models.JSONField(blank=True, default=dict)),
                ("stored_warnings", models.JSONField(blank=True, default=list)),
                ("reading", models.JSONField(blank=True, default=dict)),
                (
                    "basis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="approvals.approvalrequest"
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
                    "test",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="results", to="laboratory.routinetest"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [models.UniqueConstraint(fields=("test", "basis"), name="judged_once")],
            },
        ),
    ]
