import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import qms.factory.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Emblem",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "recorded_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="recorded"),
                ),
                ("name", models.CharField(blank=True, max_length=200)),
                ("png_base64", models.CharField(blank=True, max_length=60000)),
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
            name="Factory",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "name",
                    models.CharField(
                        help_text="As printed on labels and certificates.", max_length=40, verbose_name="manufacturer"
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        default="UTC",
                        max_length=60,
                        validators=[qms.factory.models.validate_time_zone],
                        verbose_name="time zone",
                    ),
                ),
                (
                    "public_url",
                    models.CharField(
                        help_text="QR codes lead here for as long as the building stands, so choose an address that will last.",
                        max_length=80,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\Ahttps?://[A-Za-z0-9.:\\[\\]-]+\\Z",
                                "Give an address such as https://qms.example.com, with no path.",
                            )
                        ],
                        verbose_name="public address",
                    ),
                ),
                (
                    "second_factor_required_of",
                    models.CharField(
                        choices=[
                            ("nobody", "Nobody"),
                            ("outsiders", "Outside engineers and laboratories"),
                            ("everyone", "Everyone"),
                        ],
                        default="nobody",
                        help_text="They can do nothing else until they have set up an authenticator app. Tokens need none.",
                        max_length=10,
                        verbose_name="require a second factor of",
                    ),
                ),
                ("has_generated_data", models.BooleanField(default=False, editable=False)),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_factory")],
            },
        ),
    ]
