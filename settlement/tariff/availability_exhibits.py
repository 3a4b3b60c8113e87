"""A day's availability in words, a table and a chart."""

from compliance.market import words
from compliance.market.quantities import Number
from settlement.tariff import outages
from settlement.tariff.availability import Availability, Hours
from settlement.tariff.exhibits import hour_labels, plotted
from settlement.tariff.findings import Chart, Series, Table
from settlement.tariff.outages import WHOLE_UNIT
from settlement.tariff.readings import Reading
from settlement.tariff.working import Working


def explain_hours_counted(working: Working, member: Availability, hours: Hours) -> None:
    if not hours.window or not hours.counted:
        return
    labels = hour_labels(hours.day)
    window = f"{labels[hours.window[0]]} to {labels[hours.window[-1]]}"
    best_run = hours.counted != hours.window
    working.step(
        "Hours that count (hour beginning)",
        f"{labels[hours.counted[0]]} to {labels[hours.counted[-1]]}",
        f"its best {member.resource.duration_hours} consecutive hours "
        f"in the Peak Load Window, {window}"
        if best_run
        else "the whole Peak Load Window",
        show=str,
        reading=Reading.BEST_RUN if best_run else None,
    )


def explain_gaps(working: Working, member: Availability, hours: Hours, index: int) -> None:
    """The steps to one hour's gaps."""
    when, mw = f"at {hour_labels(hours.day)[index]}", words.mw
    if index in hours.counted and (called := hours.called.get(index)):
        working.step(
            f"Gap {when}, under an SRE call",
            hours.gap[index],
            f"{mw(hours.obligation)} − {mw(called.bid)} bid in the in-day market − "
            f"{mw(called.excused)} excused − {mw(called.unavailable)} out",
            section="5.12.1.10",
        )
    elif index in hours.counted and index not in hours.displaced:
        out = hours.declared[index]
        declared = "the whole unit declared out" if out == WHOLE_UNIT else f"{mw(out)} declared out"
        working.step(
            f"Injection gap {when}" if member.is_storage else f"Gap {when}",
            hours.injection_gap[index],
            f"{mw(hours.obligation)} − {mw(hours.offered[index])} bid − "
            f"{mw(hours.scheduled[index])} scheduled − {declared}",
            section="5.12.7",
        )
        if member.is_storage and not hours.window:
            working.step(
                f"Withdrawal gap {when}",
                hours.withdrawal_gap[index],
                f"{mw(hours.withdrawal_obligation)} − "
                f"{mw(hours.withdrawal_bid[index])} bid − {declared}",
                section="5.12.7",
                reading=Reading.STORAGE_RANGE,
            )
    if hours.csr_gap:
        inject, withdraw = member.site_duties(hours, index)
        sides = [
            f"{mw(duty)} − {mw(limit[index])} of {side} limit and derate"
            for side, duty, limit in (
                ("injection", inject, hours.site_injection),
                ("withdrawal", withdraw, hours.site_withdrawal),
            )
            if duty
        ]
        how = f"the greater of {' and '.join(sides)}" if sides[1:] else "".join(sides)
        working.step(
            f"Co-located site gap {when}",
            hours.csr_gap[index],
            how,
            section="5.12.7.1",
            reading=Reading.CSR_SINGLY,
        )


def show_day(working: Working, member: Availability, hours: Hours, marked: list[int]) -> None:
    labels = hour_labels(hours.day)
    every = range(len(labels))
    short = [hours.short(index) for index in every]
    columns: dict[str, list[Number]] = {}
    series = []
    if member.must_bid:
        columns |= {
            "Bid": hours.offered,
            "Scheduled": hours.scheduled,
            "Declared out": hours.declared,
        }
        # Where the SRE call sets the gap, the Day-Ahead figures would hide it.
        offered, scheduled, declared = (
            [
                None if i in hours.called else hours.obligation if mw == WHOLE_UNIT else mw
                for i, mw in enumerate(each)
            ]
            for each in columns.values()
        )
        series = [
            Series("Bid", plotted(offered), "blue"),
            Series("Scheduled", plotted(scheduled), "teal"),
            Series("Declared out", plotted(declared), "grey"),
        ]
        if hours.called:
            in_day = [hours.obligation - hours.gap[i] if i in hours.called else None for i in every]
            series.append(Series("Bid, excused or out under an SRE call", plotted(in_day), "amber"))
    if member.is_storage:
        columns |= {"Withdrawal bid": hours.withdrawal_bid}
        series.append(
            Series("Withdrawal bid", plotted(-each for each in hours.withdrawal_bid), "violet")
        )
        series.append(
            Series(
                "Withdrawal obligation",
                plotted(-hours.withdrawal_obligation for _ in every),
                "ink",
                "dashes",
            )
        )
    if member.site:
        columns |= {"Site limit and derate": hours.site_injection, "Site gap": hours.csr_gap}
        series.append(
            Series("Site limit and derate", plotted(hours.site_injection), "amber", "line")
        )
    owed = [
        hours.obligation if member.site or i in (hours.window or every) else None for i in every
    ]
    series += [
        Series("Short", plotted(short), "red"),
        Series("Obligation", plotted(owed), "ink", "line"),
    ]
    working.charts.append(Chart("Hour by hour", "Hour beginning (New York)", "MW", labels, series))
    rows = [
        [
            labels[index],
            *(outages.in_words(each[index]) for each in columns.values()),
            _short_in_words(member, hours, index),
        ]
        for index in every
    ]
    working.tables.append(
        Table("Each hour, in MW", ["Hour beginning", *columns, "Short"], rows, marked)
    )


def _short_in_words(member: Availability, hours: Hours, index: int) -> str:
    if index in hours.displaced:
        return "SRE penalty instead"
    if not member.site and index not in hours.counted:
        return "not counted"
    return words.number(hours.short(index)) + (" (SRE call)" if index in hours.called else "")
