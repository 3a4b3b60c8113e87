import atexit
import os
import shutil
import tempfile

# Set before the settings are read, so that no test can touch a real home or queue.
os.environ["ICAP_LEDGER_HOME"] = tempfile.mkdtemp(prefix="icap-ledger-tests-")
atexit.register(shutil.rmtree, os.environ["ICAP_LEDGER_HOME"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403

CELERY_BROKER_URL = "memory://"
CELERY_BROKER_TRANSPORT_OPTIONS = {}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
