import json
from datetime import timedelta

import pytest
from django.test import RequestFactory
from django.utils import timezone
from rest_framework.exceptions import AuthenticationFailed

from qms.accounts import services
from qms.accounts.authentication import BearerAuthentication
from qms.accounts.models import Token, User
from qms.accounts.services import change_password, change_user, create_token, create_user, revoke_token
from qms.audit.models import Event
from qms.core.errors import Conflict, Forbidden, Invalid
from tests.qms.scene import PASSWORD, refused

NEW_PASSWORD = "another-generated-one"


def set_up(**values):
    usual = {"username": "Admin", "password": PASSWORD, "name": "Works", "public_url": "https://qms.example.com/"}
    return services.set_up_installation(**usual | values)


def actor_of(secret):
    return BearerAuthentication().authenticate(RequestFactory().get("/", HTTP_AUTHORIZATION=f"Bearer {secret}"))[1]


def refused_field(service, **arguments):
    with pytest.raises(Invalid) as refusal:
        service(**arguments)
    return refusal.value.errors[0][0]


def test_an_installation_is_set_up_once(db):
    admin = set_up()
    assert (admin.username, admin.role, admin.check_password(PASSWORD)) == ("admin", "admin", True)
    with pytest.raises(Conflict):
        set_up(username="another")


@pytest.mark.parametrize(("field", "value"), [("time_zone", "Mars/Olympus"), ("password", "short"), ("password", "")])
def test_a_refused_set_up_can_be_tried_again(db, field, value):
    assert refused_field(set_up, **{field: value}) == field
    assert not User.objects.exists()


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("username", "OPERATOR"),
        ("username", "two words"),
        ("role", "owner"),
        ("password", "nine-long"),
        ("password", "password123"),
        ("password", "4815162342108"),
        ("full_name", "a\x00b"),
    ],
)
def test_a_wrong_account_is_refused_by_its_field(scene, field, value):
    usual = {"username": "new", "role": "operator", "password": PASSWORD}
    assert refused_field(create_user, actor=scene.admin, **usual | {field: value}) == field


@pytest.mark.parametrize("role", ["operator", "quality", "engineer", "laboratory"])
def test_only_the_admin_manages_accounts(scene, role):
    actor, own, other = getattr(scene, role), scene.users[role], scene.users["admin"]
    token, _secret = create_token(actor=scene.admin, name="ERP", user=own)
    attempts = [
        lambda: create_user(actor=actor, username="new", role="admin"),
        lambda: change_user(actor=actor, user=own, role="admin"),
        lambda: change_password(actor=actor, user=other, password=NEW_PASSWORD),
        lambda: create_token(actor=actor, name="mine", user=own),
        lambda: revoke_token(actor=actor, token=token),
    ]
    for attempt in attempts:
        with pytest.raises(Forbidden):
            attempt()
    change_password(actor=actor, user=own, password=NEW_PASSWORD)
    assert User.objects.get(pk=own.pk).check_password(NEW_PASSWORD)


@pytest.mark.parametrize("change", [{"is_active": False}, {"role": "quality"}])
def test_the_last_admin_stays(scene, change):
    with pytest.raises(Conflict, match="last admin"):
        change_user(actor=scene.admin, user=scene.users["admin"], **change)
    second = scene.add_user("second_admin", "admin")
    change_user(actor=second, user=scene.users["admin"], **change)
    assert User.objects.get(role="admin", is_active=True).username == "second_admin"


@pytest.mark.parametrize(("name", "role"), [("quality", "engineer"), ("laboratory", "operator")])
def test_an_account_stays_on_its_side_of_the_gate(scene, name, role):
    assert refused_field(change_user, actor=scene.admin, user=scene.users[name], role=role) == "role"


def test_no_token_leads_to_signing_in_as_more_than_an_operator(scene):
    actor = actor_of(scene.token("admin"))
    for role in ("admin", "quality", "engineer", "laboratory"):
        with refused("person_needed", "password"):
            create_user(actor=actor, username="new", role=role, password=NEW_PASSWORD)
        for field, value in (("password", NEW_PASSWORD), ("email", "holder@example.com")):
            with refused("person_needed", field):
                change_user(actor=actor, user=scene.users[role], **{field: value})
    operator = create_user(actor=actor, username="new", role="operator", password=NEW_PASSWORD)
    for user, role in ((operator, "quality"), (operator, "admin"), (scene.users["laboratory"], "engineer")):
        with refused("person_needed", "role"):
            change_user(actor=actor, user=user, role=role)
    program = create_user(actor=actor, username="erp", role="operator")
    with refused("person_needed", "password"):
        change_user(actor=actor, user=program, role="admin", password=NEW_PASSWORD)
    assert change_user(actor=actor, user=program, role="quality").role == "quality"


def test_no_secret_is_stored_or_audited(scene):
    secret = scene.token()
    change_user(actor=scene.admin, user=scene.users["quality"], password=NEW_PASSWORD)
    audited = json.dumps(list(Event.objects.values()), default=str)
    hashes = [*User.objects.values_list("password", flat=True), Token.objects.get().secret_hash]
    assert "user.password_changed" in audited
    assert not [each for each in (secret, PASSWORD, NEW_PASSWORD, *hashes) if each in audited]
    assert secret not in str(Token.objects.values().get())


def test_a_token_acts_for_its_account_under_its_own_name(scene):
    _token, secret = create_token(actor=scene.admin, name="ERP", user=scene.users["quality"])
    actor = actor_of(secret)
    assert (actor.user_id, actor.role, actor.token_name) == (scene.quality.user_id, "quality", "ERP")
    with pytest.raises(AuthenticationFailed):
        actor_of(secret[:-1])


@pytest.mark.parametrize(
    "end",
    [
        lambda admin, token: revoke_token(actor=admin, token=token),
        lambda admin, token: Token.objects.update(expires_at=timezone.now()),
        lambda admin, token: change_user(actor=admin, user=token.user, is_active=False),
        lambda admin, token: change_user(actor=admin, user=token.user, role="quality"),
    ],
    ids=["revoked", "expired", "account switched off", "role changed"],
)
def test_a_token_stops_working(scene, end):
    tomorrow = timezone.now() + timedelta(days=1)
    token, secret = create_token(actor=scene.admin, name="Rig", user=scene.users["operator"], expires_at=tomorrow)
    assert actor_of(secret).role == "operator"
    end(scene.admin, token)
    with pytest.raises(AuthenticationFailed):
        actor_of(secret)


def test_a_token_that_could_never_work_is_refused(scene):
    usual = {"actor": scene.admin, "name": "Rig", "user": scene.users["operator"]}
    assert refused_field(create_token, **usual, expires_at=timezone.now()) == "expires_at"
    change_user(actor=scene.admin, user=scene.users["operator"], is_active=False)
    assert refused_field(create_token, **usual) == "user"
