import re
from urllib.parse import urlsplit

from django.apps import apps
from django.core import mail

from qms.accounts.services import change_user


def set_up_mail(scene, settings, *names):
    """Mail goes to `django.core.mail.outbox`, and each named account gets NAME@example.com."""
    settings.MAIL_IS_SET_UP = True
    for name in names:
        change_user(actor=scene.admin, user=scene.users[name], email=f"{name}@example.com")


def mailed_path():
    """Of the newest message, whose link must lead to the scene's public address."""
    return urlsplit(re.search(r"http://testserver/\S*", mail.outbox[-1].body)[0]).path


def tables_holding(path):
    """The models in whose rows a link's secret can be read."""
    secret = path.rstrip("/").rpartition("/")[2]
    return [model for model in apps.get_models() if secret in repr(list(model._base_manager.values_list()))]
