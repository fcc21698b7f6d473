"""The addresses of the floor's pages, which the gate and the labels link to."""

from django.urls import path

from qms.core.pages import Page

urlpatterns = [
    path(route, Page.as_view(), name=name)
    for name, route in {
        "isolators": "isolators/",
        "isolator": "isolators/<str:serial>/",
        "runs": "runs/",
        "run": "runs/<int:pk>/",
        "log-made": "runs/new/",
        "inspection": "inspections/<int:pk>/",
        "record-inspection": "inspect/<str:serial>/<str:kind>/",
        "routine-tests": "tests/",
        "routine-test": "tests/<int:pk>/",
        "record-test": "record-test/<str:serial>/<str:kind>/",
        "nonconformances": "nonconformances/",
        "nonconformance": "nonconformances/<int:pk>/",
        "lots": "lots/",
        "lot": "lots/<int:pk>/",
        "close-lot": "close-lot/<str:code>/",
        "shipments": "shipments/",
        "shipment": "shipments/<int:pk>/",
    }.items()
]
