import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import qms.projects.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Project",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "code",
                    models.CharField(
                        max_length=40,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A(?=.*[A-Za-z0-9])[A-Za-z0-9._-]+\\Z",
                                "Use letters, digits, '-', '_' and '.', with at least one letter or digit.",
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("customer", models.CharField(blank=True, max_length=200, verbose_name="customer")),
                ("external_id", models.CharField(blank=True, max_length=200, verbose_name="ERP id")),
                (
                    "standard",
                    models.CharField(
                        choices=qms.projects.models.standard_choices, max_length=30, verbose_name="standard"
                    ),
                ),
                (
                    "importance",
                    models.CharField(
                        choices=[
                            ("ordinary", "Ordinary"),
                            ("important", "Important"),
                            ("special", "Specially important"),
                        ],
                        help_text="Sampling starts at 20, 50 or 100 %.",
                        max_length=10,
                        verbose_name="building importance",
                    ),
                ),
                (
                    "tolerance_class",
                    models.CharField(
                        choices=[("S-A", "S-A"), ("S-B", "S-B")],
                        help_text="On shear properties. S-A: ±15 % for a unit, ±10 % for a lot's mean. S-B: ±25 % and ±20 %.",
                        max_length=3,
                        verbose_name="tolerance class",
                    ),
                ),
                (
                    "isolation_frequency_hz",
                    models.FloatField(
                        help_text="Shear results are corrected to this frequency.",
                        validators=[
                            django.core.validators.MinValueValidator(0.01),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="isolation frequency (Hz)",
                    ),
                ),
                ("standard_temperature_c", models.FloatField(default=23, verbose_name="standard temperature (°C)")),
                (
                    "condition_tolerance_percent",
                    models.FloatField(
                        default=5,
                        help_text="How far a test's amplitude and axial load may be from the specified ones.",
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="allowance on test conditions (%)",
                    ),
                ),
                (
                    "min_service_temperature_c",
                    models.FloatField(
                        blank=True,
                        help_text="Below 0 °C, or if it is not known, the cover rubber needs a brittleness test.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-60),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="lowest service temperature (°C)",
                    ),
                ),
                (
                    "certificate_language",
                    models.CharField(
                        choices=[("en", "English"), ("zh-hans", "Chinese"), ("zh-hans+en", "Chinese and English")],
                        default="en",
                        help_text="A change applies to later releases.",
                        max_length=10,
                        verbose_name="language of certificates",
                    ),
                ),
                ("has_approvals", models.BooleanField(default=False, editable=False)),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="created"),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Upper("code"), name="project_code_in_any_case"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("external_id", ""), _negated=True),
                        fields=("external_id",),
                        name="project_erp_id",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("email", models.EmailField(max_length=254, verbose_name="e-mail address")),
                (
                    "role",
                    models.CharField(
                        choices=[("engineer", "Structural engineer"), ("laboratory", "Outside laboratory")],
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                ("secret_hash", models.CharField(max_length=64, unique=True)),
                ("token_name", models.CharField(blank=True, max_length=100)),
                ("is_mailed", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="created")),
                ("expires_at", models.DateTimeField(verbose_name="expires")),
                ("revoked_at", models.DateTimeField(blank=True, null=True, verbose_name="revoked")),
                ("accepted_at", models.DateTimeField(blank=True, null=True, verbose_name="accepted")),
                ("has_made_account", models.BooleanField(default=False)),
                (
                    "accepted_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "invited_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="invitations",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="memberships", to="projects.project"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("project", "user"), name="member_once")],
            },
        ),
    ]
