"""An authenticator app, written from RFC 6238, and a visitor who is not signed in."""

import hmac
import time
from base64 import b32decode

from django.test import Client

from qms.accounts.second_factor import add_second_factor
from tests.qms.screens import Screen

KEY = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"  # RFC 6238's "12345678901234567890"


def code_of(key=KEY, *, steps_ahead=0, now=None):
    counter = int(now or time.time()) // 30 + steps_ahead
    digest = hmac.digest(b32decode(key.replace(" ", "")), counter.to_bytes(8), "sha1")
    return f"{int.from_bytes(digest[digest[-1] % 16 :][:4]) % 2**31 % 10**6:06d}"


def give_second_factor(scene, name):
    """Uses up the present code, so the next to use is one step ahead. Returns the recovery codes."""
    codes = add_second_factor(actor=getattr(scene, name), key=KEY, code=code_of())
    scene.users[name].refresh_from_db()
    return codes


def stranger(address="/", **headers):
    client = Client(headers=headers)
    return Screen(client, client.get(address, follow=True))
