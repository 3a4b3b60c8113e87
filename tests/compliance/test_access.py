import re

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from compliance.access.models import Token
from compliance.outbox import Mail
from tests.support.cases import actor, client_of

pytestmark = pytest.mark.django_db
PASSWORD = "a long test password"


def sign_in(client, password=PASSWORD, name="officer"):
    return client.post("/sign-in/", {"username": name, "password": password}, follow=True)


@pytest.fixture
def user():
    user = actor("officer").user
    user.set_password(PASSWORD)
    user.save()
    return user


def test_an_invited_user_chooses_a_password_once(client):
    client_of("administrator").post(
        "/admin/users/invite/", {"username": "new", "email": "new@iso.example", "role": "auditor"}
    )
    link = re.search(r"/password/\S+", Mail.objects.get().body)[0]
    client.post(client.get(link).url, {"new_password1": PASSWORD, "new_password2": PASSWORD})
    assert "Needs attention" in sign_in(client, name="new").text
    assert "has been used or has expired" in Client().get(link, follow=True).text


@pytest.mark.parametrize(("failures", "status"), [(4, 200), (5, 429)])
def test_failed_sign_ins_lock_the_user_out(client, user, failures, status):
    for _ in range(failures):
        sign_in(client, "wrong")
    assert sign_in(client).status_code == status


def test_a_reset_ends_the_old_password_and_its_sessions(client, user):
    sign_in(client)
    client_of("administrator").post(f"/admin/users/{user.pk}/", {"action": "password"})
    assert client.get("/admin/").status_code == 302
    assert "correct username and password" in sign_in(client).text


def test_a_deployment_can_require_a_second_step(client, user, settings):
    settings.REQUIRE_TOTP = True
    assert "Scan this" in sign_in(client).text
    assert client.get("/password/").url.startswith("/two-step/")
    client.post("/two-step/", {"code": f"{totp(TOTPDevice.objects.get().bin_key):06d}"})
    assert client.get("/admin/").status_code == 200

    settings.REQUIRE_TOTP = False
    again = Client()
    assert "Enter the code" in sign_in(again).text
    assert "not right" in again.post("/two-step/", {"code": "12345"}).text
    assert again.get("/admin/").status_code == 302


def test_a_token_is_shown_once_kept_hashed_and_can_be_revoked(client, user):
    administrator, url = client_of("administrator"), f"/admin/users/{user.pk}/"
    secret = re.search(
        r"icap_[\w-]+", administrator.post(url, {"action": "token", "name": "Reports"}).text
    )[0]
    assert secret not in administrator.get(url).text + str(list(Token.objects.values()))
    headers = {"Authorization": f"Bearer {secret}"}
    assert client.get("/api/v1/runs/", headers=headers).status_code == 200
    administrator.post(url, {"action": f"revoke-{user.tokens.get().pk}"})
    assert client.get("/api/v1/runs/", headers=headers).status_code == 401


def test_a_user_with_no_role_can_do_nothing(client):
    client.force_login(User.objects.create_user("nobody", is_staff=True))
    assert client.get("/admin/").status_code == 403
