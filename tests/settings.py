"""The product's settings, on a data folder and a database of the test run's own."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="homologa-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
# No test may reach the bucket or mail server of an installation whose settings are in the environment.
for _name in [name for name in os.environ if name.startswith("HOMOLOGA_")]:
    del os.environ[_name]
os.environ["HOMOLOGA_DATA_DIR"] = _folder

from homologa.settings import *  # noqa: E402, F403
from homologa.settings import DATABASES  # noqa: E402

_database = DATABASES["default"]
# The live server's threads end with their requests, and would leave their connections open.
_database["CONN_MAX_AGE"] = 0
if "sqlite" in _database["ENGINE"]:
    # A file, as in real use: threads that share a database in memory do not wait for each other's locks.
    _database["TEST"] = {"NAME": f"{_folder}/tests.sqlite3"}
    _database["OPTIONS"]["init_command"] += "PRAGMA synchronous=OFF;"
else:
    _database["TEST"] = {"NAME": f"test_homologa_{os.getpid()}"}

# Jobs wait until a test calls `run_jobs`.
JOBS_BROKER_URL = ""
CACHES = {
    name: {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"} for name in ["default", "process"]
}
EMAIL_DELIVERY_BACKEND = "django.core.mail.backends.locmem.EmailBackend"
# Or every test client would index the static files.
WHITENOISE_AUTOREFRESH = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
