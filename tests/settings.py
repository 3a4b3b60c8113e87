import atexit
import os
import shutil
import tempfile

# Set before the settings are read, so that no test can touch a real home or queue.
os.environ["ICAP_LEDGER_HOME"] = tempfile.mkdtemp(prefix="icap-ledger-tests-")
os.environ["ICAP_LEDGER_HTTPS"] = "false"
os.environ["ICAP_LEDGER_LOG_LEVEL"] = "WARNING"
os.environ["ICAP_LEDGER_REQUESTS_A_MINUTE"] = "1000000"
atexit.register(shutil.rmtree, os.environ["ICAP_LEDGER_HOME"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403

CELERY_BROKER_URL = "memory://"
CELERY_BROKER_TRANSPORT_OPTIONS = {}
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
