import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("files", "0001_initial"),
        ("specifications", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Substitution",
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
                ("rule", models.CharField(max_length=30, verbose_name="rule")),
                ("reason", models.TextField(verbose_name="reason")),
                ("reference", models.CharField(max_length=220, verbose_name="earlier type test")),
                ("basis", models.JSONField()),
                ("stored_conditions", models.JSONField()),
                ("items", models.JSONField()),
                ("left_out", models.JSONField(blank=True)),
                (
                    "copy",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="files.storedfile",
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="specifications.typetestreport",
                    ),
                ),
                (
                    "specification",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="substitutions",
                        to="specifications.specification",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
