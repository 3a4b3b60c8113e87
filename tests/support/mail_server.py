from contextlib import contextmanager

from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Message


class Inbox(Message):
    def __init__(self, messages):
        super().__init__()
        self.messages = messages

    def handle_message(self, message):
        self.messages.append(message)


@contextmanager
def mail_server(port, messages):
    """A real SMTP server on loopback, which appends what it takes to `messages`."""
    controller = Controller(Inbox(messages), hostname="127.0.0.1", port=port, ready_timeout=30)
    controller.start()
    try:
        yield
    finally:
        controller.stop()
