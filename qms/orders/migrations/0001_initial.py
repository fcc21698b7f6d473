import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.db import migrations, models

import qms.orders.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("projects", "0001_initial"),
        ("specifications", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Order",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=60, verbose_name="order number")),
                ("external_id", models.CharField(blank=True, max_length=200, verbose_name="ERP id")),
                ("due_on", models.DateField(blank=True, db_index=True, null=True, verbose_name="delivery due")),
                (
                    "created_at",
                    models.DateTimeField(default=django.utils.timezone.now, editable=False, verbose_name="created"),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="OrderLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="quantity",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="orders.order"
                    ),
                ),
                (
                    "specification",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order_lines",
                        to="specifications.specification",
                        verbose_name="specification",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Isolator",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("serial", models.CharField(max_length=32, verbose_name="serial")),
                ("serial_key", models.CharField(max_length=32, unique=True)),
                (
                    "public_token",
                    models.CharField(default=qms.orders.models.new_public_token, max_length=22, unique=True),
                ),
                ("issued_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="issued")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("planned", "Planned"),
                            ("made", "Made"),
                            ("held", "Held"),
                            ("released", "Released"),
                            ("shipped", "Shipped"),
                            ("scrapped", "Scrapped"),
                        ],
                        default="planned",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("is_drawn", models.BooleanField(default=False, verbose_name="drawn for testing")),
                ("is_drawn_on_site", models.BooleanField(default=False, verbose_name="drawn for site testing")),
                ("site_lot_closed_on", models.DateField(blank=True, null=True)),
                ("is_suspended", models.BooleanField(default=False, verbose_name="certificate suspended")),
                (
                    "specification",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="isolators",
                        to="specifications.specification",
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="isolators", to="orders.orderline"
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.UniqueConstraint(
                models.F("project"), django.db.models.functions.text.Upper("number"), name="order_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True), fields=("external_id",), name="order_erp_id"
            ),
        ),
        migrations.AddIndex(
            model_name="isolator",
            index=models.Index(fields=["status", "id"], name="orders_isol_status_b60ccb_idx"),
        ),
        migrations.AddIndex(
            model_name="isolator",
            index=models.Index(fields=["specification", "status"], name="orders_isol_specifi_924a4c_idx"),
        ),
        migrations.AddConstraint(
            model_name="isolator",
            constraint=models.CheckConstraint(
                condition=models.Q(("serial_key", django.db.models.functions.text.Upper("serial"))),
                name="serial_key_in_capitals",
            ),
        ),
        migrations.AddConstraint(
            model_name="isolator",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["planned", "made", "held", "released", "shipped", "scrapped"])),
                name="known_status",
            ),
        ),
    ]
