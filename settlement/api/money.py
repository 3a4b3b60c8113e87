"""Statements and balances. A participant gets only its own."""

from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce
from drf_spectacular.utils import extend_schema_field
from rest_framework import generics, serializers

from compliance import clock
from compliance.access.actors import actor_of
from settlement.api.fields import Money
from settlement.ledger import statements, views
from settlement.ledger.models import Balance, OpenDebt, Statement
from settlement.money import MoneyField


class BalanceSerializer(serializers.ModelSerializer[Balance]):
    amount = Money(help_text="Positive if the participant owes it.")
    overdue = Money()

    class Meta:
        model = Balance
        fields = ["participant", "amount", "overdue", "suspended"]


class Balances(generics.ListAPIView[Balance]):
    """What each participant owes now.

    One on whose account nothing was ever posted is not listed.
    """

    serializer_class = BalanceSerializer
    queryset = Balance.objects.none()
    filterset_fields = ["participant"]

    def get_queryset(self) -> QuerySet[Balance]:
        actor = actor_of(self.request)
        late = OpenDebt.objects.filter(participant=OuterRef("pk"), due__lt=clock.today()).values(
            "participant"
        )
        overdue = Coalesce(
            Subquery(late.annotate(sum=Sum("outstanding")).values("sum")),
            0,
            output_field=MoneyField(),
        )
        balances = Balance.objects.annotate(overdue=overdue)
        return balances if actor.is_staff else balances.filter(pk=actor.participant)


class StatementSerializer(serializers.ModelSerializer[Statement]):
    closing = Money()

    class Meta:
        model = Statement
        fields = ["number", "participant", "month", "day", "due", "closing"]


class LineSerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    kind = serializers.CharField()
    text = serializers.CharField()
    notice = serializers.CharField(allow_blank=True)
    amount = Money()


class IssuedStatementSerializer(StatementSerializer):
    opening = Money(source="issued.opening")
    remark = serializers.CharField(source="issued.remark", allow_null=True)
    lines = serializers.SerializerMethodField()

    class Meta:
        model = Statement
        fields = [*StatementSerializer.Meta.fields, "opening", "lines", "remark"]

    @extend_schema_field(LineSerializer(many=True))
    def get_lines(self, statement: Statement) -> Any:
        return LineSerializer(statements.lines_of(statement.issued), many=True).data


class _OfStatements(generics.GenericAPIView[Statement]):
    queryset = Statement.objects.none()
    lookup_field = "number"

    def get_queryset(self) -> QuerySet[Statement]:
        return views.statements_for(actor_of(self.request))


class Statements(_OfStatements, generics.ListAPIView[Statement]):
    """Statements issued."""

    serializer_class = StatementSerializer
    filterset_fields = ["participant", "month"]


class OneStatement(_OfStatements, generics.RetrieveAPIView[Statement]):
    """A statement as issued, with its lines."""

    serializer_class = IssuedStatementSerializer
