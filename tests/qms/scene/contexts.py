from contextlib import contextmanager
from datetime import datetime, timedelta

import pytest
from django.utils import timezone

from qms.core.errors import Refusal


@contextmanager
def refused(code, field=None):
    """Expect a refusal with this code, and on this field if one is named."""
    with pytest.raises(Refusal) as caught:
        yield caught
    assert caught.value.code == code, caught.value.errors
    assert field is None or caught.value.errors[0][0] == field, caught.value.errors


@contextmanager
def days_ago(days):
    """Turn Django's clock back."""

    class Then(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) - timedelta(days=days)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(timezone, "datetime", Then)
        yield
