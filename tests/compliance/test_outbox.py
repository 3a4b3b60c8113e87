from datetime import timedelta

from compliance import outbox
from tests.support.mail_server import mail_server
from tests.support.market import NOW
from tests.support.ports import free_port


def test_mail_survives_the_servers_outage_and_goes_once(db, settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    for _ in range(2):
        outbox.post(
            "one thing", ["a@alder.example"], "A subject\r\nBcc: x@birch.example", "Text", NOW
        )
    outbox.deliver(NOW)
    assert "refused" in outbox.Mail.objects.get().error
    received = []
    with mail_server(settings.EMAIL_PORT, received):
        for hours in (1, 2):
            outbox.deliver(NOW + timedelta(hours=hours))
    assert [(each["X-RcptTo"], each["Subject"]) for each in received] == [
        ("a@alder.example", "A subject Bcc: x@birch.example")
    ]


def test_with_no_server_mail_goes_to_files(db, settings, tmp_path):
    settings.EMAIL_BACKEND, settings.EMAIL_FILE_PATH = (
        "django.core.mail.backends.filebased.EmailBackend",
        tmp_path,
    )
    outbox.post("one thing", ["a@alder.example"], "A subject", "Text", NOW)
    outbox.deliver(NOW)
    assert ["Subject: A subject" in file.read_text() for file in tmp_path.iterdir()] == [True]
