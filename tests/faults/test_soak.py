import json
import subprocess
import sys

from tests.faults.soak import FAULTS
from tests.support.installation import ROOT
from tests.support.servers import needs_servers


@needs_servers
def test_a_short_soak_meets_every_fault():
    command = [sys.executable, "-m", "tests.faults", "--rounds", "8"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    counts = json.loads(done.stdout.splitlines()[-1])
    assert counts["clock changes"] == 2
    assert all(counts[each] for each in (*FAULTS, "notices", "postings"))
