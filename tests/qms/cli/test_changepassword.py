import pytest

from qms.accounts.models import User
from qms.accounts.second_factor import has_second_factor
from qms.audit.models import Event
from qms.cli.main import run
from tests.qms.accounts.authenticator import give_second_factor
from tests.qms.scene import PASSWORD

NEW = "another-generated-one"


@pytest.fixture
def change(scene, monkeypatch):
    def type_in(name, *typed, options=()):
        answers = iter(typed)
        monkeypatch.setattr("qms.cli.changepassword.getpass", lambda _prompt: next(answers))
        return run(["changepassword", name, *options])

    return type_in


def test_the_change_is_audited(change):
    assert change("Admin", NEW, NEW) == 0
    assert User.objects.get(username="admin").check_password(NEW)
    event = Event.objects.latest("sequence")
    assert (event.action, event.actor, event.subject) == ("user.password_changed", "command line", "admin")


def test_a_second_factor_is_removed_only_on_request(scene, change):
    give_second_factor(scene, "admin")
    for options, is_kept in (((), True), (["--remove-second-factor"], False)):
        assert change("admin", NEW, NEW, options=options) == 0
        assert has_second_factor(scene.users["admin"]) == is_kept


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (["nobody"], "no account named nobody"),
        (["admin", NEW, "a slip"], "same password twice"),
        (["admin", ""], "same password twice"),
        (["admin", "short", "short"], "at least 10 characters"),
    ],
)
def test_a_refusal_changes_nothing(change, capsys, typed, cause):
    assert change(*typed) == 2
    assert cause in capsys.readouterr().err
    assert User.objects.get(username="admin").check_password(PASSWORD)
