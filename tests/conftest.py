import pytest
from django.contrib.auth.models import User
from hypothesis import HealthCheck, settings

from tests.support.installation import Installation

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def officer(client, db):
    client.force_login(User.objects.create_superuser("chief"))
    return client


@pytest.fixture(scope="session")
def blank_installation(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("blank")) as blank:
        blank.run("verify")
        yield blank


@pytest.fixture
def installation(blank_installation, tmp_path):
    """The real command, with a home, database and queue of its own."""
    with Installation(tmp_path / "home", like=blank_installation) as fresh:
        yield fresh
