from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from qms.accounts.models import Token, User, hash_secret
from qms.core.actors import Actor


class BearerAuthentication(BaseAuthentication):
    """`request.auth` is the actor."""

    def authenticate(self, request: Request) -> tuple[User, Actor] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        token = Token.objects.select_related("user").filter(secret_hash=hash_secret(secret.strip())).first()
        if token is None or not token.is_usable:
            raise AuthenticationFailed(_("The token is unknown, expired or revoked."))
        return token.user, token.as_actor()

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
