"""Databases that earlier versions made. Every later version must pass this with them unchanged.

Each holds the example of every type of event, and a case: $17,419.35 noticed, $10,000 imposed,
$8,000 after a dispute, and $5,000 paid.
"""

import gzip
import json

import pytest

from tests.support.installation import ROOT, Installation

STORED = sorted((ROOT / "tests" / "stored").glob("*.sqlite3.gz"))
READ_BACK = """
import json
from settlement.cases import notice_pdf
from settlement.cases.models import Attachment, Notice
from settlement.ledger.books import account_of
notice = Notice.objects.get().issued
assert notice_pdf.render(notice).startswith(b"%PDF")
account = account_of("ALDER")
attachment = bytes(Attachment.objects.get().content).decode()
amounts = (notice.amount, account.statement.closing, account.balance)
print(json.dumps([*map("{:.2f}".format, amounts), attachment]))
"""


@pytest.mark.parametrize("how", ["opened", "restored"])
@pytest.mark.parametrize("stored", STORED, ids=lambda each: each.name)
def test_it_opens_migrates_and_verifies(stored, how, tmp_path):
    checkpoint = stored.with_name(stored.name.replace("sqlite3.gz", "checkpoint")).read_text()
    on_sqlite = {"DATABASE_URL": ""} if how == "opened" else {}
    with Installation(tmp_path / "home", **on_sqlite) as site:
        file = (site.home if how == "opened" else tmp_path) / "ledger.sqlite3"
        file.write_bytes(gzip.decompress(stored.read_bytes()))
        if how == "restored":
            site.run("restore", file)
        site.run("verify", "--checkpoint", checkpoint)
        assert len(site.run("export").stdout.splitlines()) == int(checkpoint.split(":")[0])
        site.run("rebuild")
        assert "17419.35" in [each["amount"] for each in site.findings("--rule", "bidding")]
        assert json.loads(site.run("shell", "--no-imports", "-c", READ_BACK).stdout) == [
            "17419.35",
            "8000.00",
            "3000.00",
            "The pump tripped.",
        ]
