"""What must hold after every fault."""

from collections import Counter
from itertools import pairwise

from compliance.events import steps
from compliance.log.models import StoredEvent
from compliance.log.verify import verify
from compliance.market.quantities import total
from compliance.outbox import Mail
from settlement.assessment.models import Finding, Run
from settlement.cases import files
from settlement.cases.models import Case
from settlement.tariff import engine


def chain(checkpoint):
    """The last round's checkpoint shows that nothing before it was lost or rewritten."""
    return verify([checkpoint] if checkpoint else [])


def findings(undisturbed, today):
    """`undisturbed` is a log in memory, which no fault can reach."""
    expected = {each.id: (each.status, each.amount) for each in engine.assess(undisturbed, today)}
    stored = {each.pk: (each.status, each.amount) for each in Finding.objects.current()}
    assert stored == expected, stored.items() ^ expected.items()
    assert not Run.objects.filter(state="failed").values_list("error")


def notices_and_postings():
    posted, numbers = Counter(), []
    for row in StoredEvent.objects.filter(type="posting"):
        posted[row.event.case] += row.event.amount
    for file in files.files_of(list(Case.objects.values_list("pk", flat=True))):
        notices = [each for each in file.state.history if isinstance(each, steps.Notice)]
        assert all(a.findings != b.findings for a, b in pairwise(notices)), file.id
        assert posted.pop(file.id, 0) == file.state.imposed, file.id
        numbers += [each.number for each in notices]
    assert not total(posted.values())
    assert (
        len(set(numbers))
        == len(numbers)
        == Mail.objects.filter(subject__startswith="Notice:").count()
    )
    stated = [
        (each.subject, each.event.month) for each in StoredEvent.objects.filter(type="statement")
    ]
    assert len(set(stated)) == len(stated)
