"""The product's settings, with a folder of their own and quick password hashing."""

import atexit
import os
import shutil
import tempfile

os.environ["QMS_DATA_DIR"] = _folder = tempfile.mkdtemp(prefix="qms-tests-")
os.environ["QMS_SECRET_KEY"] = "for tests only"
os.environ.pop("QMS_FILES_DIR", None)
os.environ.pop("EMAIL_URL", None)
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from qms.settings import *  # noqa: E402, F403
from qms.settings import DATA_DIR, DATABASES  # noqa: E402

WHITENOISE_AUTOREFRESH = True  # or each test client would list all the static files
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads share it as they do in service.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
