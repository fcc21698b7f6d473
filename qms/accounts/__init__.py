"""Accounts, their roles and API tokens."""

from django.utils.crypto import salted_hmac


def setup_key() -> str:
    """What the set-up page asks for, so that only someone with the server's console can make the first admin."""
    digits = salted_hmac("qms.accounts.setup_key", "", algorithm="sha256").hexdigest()[:20]
    return "-".join(digits[start : start + 4] for start in range(0, len(digits), 4))
