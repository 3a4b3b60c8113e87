"""Small random markets, dense enough that every rule fires. Keys repeat, so corrections abound."""

from datetime import date, timedelta

from tests.support.market import e

MONTHS = ["2026-10", "2026-11", "2026-12", "2027-01"]
DAYS = [
    "2026-10-30",
    "2026-10-31",
    "2026-11-02",
    "2026-11-30",
    "2026-12-01",
    "2026-12-31",
    "2027-01-02",
]
PERIODS = ["summer-2026", "winter-2026-2027"]
UNITS = {
    "GEN": {"kind": "generator", "zone": "J", "firing_mw": 5},
    "SHORT": {"kind": "generator", "zone": "K", "duration_hours": 3},
    "CELL": {"kind": "storage", "zone": "J", "duration_hours": 4, "csr_site": "S"},
    "SUN": {"kind": "solar", "zone": "J", "csr_site": "S"},
    "TIE": {"kind": "system", "external": True},
}
HOLDERS = ["ALDER", "BIRCH"]


def some_day(random):
    return date(2026, 10, 1) + timedelta(random.randrange(230))


def hours(random, most=60):
    usual = random.choice([most, most, most - 7])
    return [random.choice([usual] * 9 + [None, random.randrange(most)]) for _ in range(24)]


def span(random, longest=30):
    day = date.fromisoformat(random.choice(DAYS))
    ends = day + timedelta(random.choice([0, 0, 0, longest]))
    return {
        "start": f"{day}T{random.randrange(6, 14):02d}:30",
        "end": f"{ends}T{random.randrange(15, 22)}:00",
    }


def makers(random):
    pick, year = random.choice, "2026-2027"
    name, month, day, ref = pick(list(UNITS)), pick(MONTHS), pick(DAYS), pick("AB")
    return [
        e("resource", resource=name, since=month, participant=pick(HOLDERS), **UNITS[name]),
        e(
            "rating",
            resource=name,
            month=month,
            dmnc_mw=pick([45, 60]),
            caf="0.9",
            firm_caf=pick([1, 1, None]),
            derating_factor="0.03",
        ),
        e("sale", resource=name, month=month, market="spot", ucap_mw=pick([0, "3.33", 20])),
        e(
            pick(["shortfall_cover", "shortfall_purchase"]),
            resource=name,
            month=month,
            ucap_mw=pick(["0.05", 4, 70]),
        ),
        e(
            "spot_price",
            locality=pick(["NYC", "LI", "NYCA"]),
            month=month,
            price=pick(["3.17", "12"]),
        ),
        e(
            "resource_status",
            resource=name,
            first_day=day,
            last_day=pick([None, "2027-01-02"]),
            status="mothball",
        ),
        e(
            "bid",
            resource=name,
            day=day,
            uol_mw=hours(random),
            emergency_uol_mw=60,
            withdrawal_mw=hours(random),
        ),
        e("bids_complete", first_day=day, last_day=day),
        e(
            "outage",
            resource=pick([name, "GEN"]),
            ref=ref,
            kind="forced",
            cause=pick(["fuel", None]),
            mw=pick([None, 10, 30]),
            notified_at=pick([None, f"{day}T04:00"]),
            **span(random),
        ),
        e("csr_limit", site="S", day=day, injection_mw=hours(random, 90), withdrawal_mw=50),
        e("peak_load_window", period=pick(PERIODS), first_hour=pick([12, 14]), last_hour=19),
        e("sre_call", ref=ref, resources=["TIE", name], **span(random, 0)),
        e(
            "sre_response",
            resource=pick([name, "TIE"]),
            day=day,
            bid_mw=hours(random),
            delivered_mw=hours(random),
        ),
        e("export_curtailment", ref=ref, proxy="PJM", **span(random)),
        e("lbmp", location="PJM", day=day, price=pick([-5, 80])),
        e("delivery", resource="TIE", at=f"{day}T12:00", partial=pick([True, False])),
        e("delivery_failure", resource="TIE", at=f"{day}T09:15", ucap_mw=pick([None, 10])),
        e(
            "information_due",
            ref="I",
            participant="ALDER",
            resource=name,
            kind=pick(["general", "load_shift"]),
            due=day,
        ),
        e("information_received", ref="I", day=str(some_day(random))),
        e(
            "firm_fuel_election",
            resource="GEN",
            year=year,
            mw=pick([20, 60]),
            received=pick(["2025-11-01", "2025-11-02"]),
        ),
        e("firm_fuel_plan", resource="GEN", year=year, day=day),
        e("firm_fuel_plan_change", resource="GEN", year=year, day=day, notified=pick([None, day])),
        e(
            "firm_fuel_plan_failure",
            resource="GEN",
            year=year,
            failure=pick(["establish", "maintain"]),
            day=day,
        ),
        e(
            "fuel_determination",
            resource="GEN",
            outage=ref,
            finding=pick(["within_control", "outside_control", "not_a_failure"]),
        ),
        e(
            "requirement",
            locality=pick(["NYC", "G-J", "NYCA"]),
            period=pick(PERIODS),
            peak_load_mw=900,
            percent=pick([80, 120]),
            translation_factor="0.07",
        ),
        e(
            "lse_load",
            participant=pick(HOLDERS),
            month=month,
            zone=pick("JC"),
            peak_mw=pick([40, 90]),
            as_of=pick([None, day]),
        ),
        e(
            "lse_capacity",
            participant=pick(HOLDERS),
            month=month,
            locality=pick(["NYC", "NYCA"]),
            ucap_mw=pick([10, 70]),
        ),
        e(
            "load_shift",
            ref=ref,
            day=day,
            zone="J",
            losing="ALDER",
            gaining="BIRCH",
            peak_mw=pick([5, 50]),
        ),
        e("spot_offer", ref=ref, month=month, resource=name, ucap_mw=5, price=1),
        e(
            "parameter_change",
            parameter=pick(["bidding_multiplier", "deficiency_multiplier", "shortfall_step_mw"]),
            first_day=day,
            value=pick([1, 2]),
            reason="A filing",
        ),
    ]


SCRS = ["LOAD1", "LOAD2"]
CALLS = {
    "EVENT": ("event", "2026-10-02"),
    "TEST": ("test", "2026-10-05"),
    "RETEST": ("second_test", "2026-10-20"),
}


def scr_makers(random):
    pick, summer = random.choice, PERIODS[0]
    name, month, call = pick(SCRS), pick(["2026-09", "2026-10"]), pick(list(CALLS))

    late = {
        "received": pick([None, "2026-12-18", "2027-01-14", "2027-01-15"]),
        "waived": pick([False, False, True]),
    }
    peaks = [f"2026-10-01T{hour:02d}:00" for hour in range(22)]
    return [
        e("resource", resource=name, since=month, participant=pick(HOLDERS), kind="scr", zone="J"),
        e(
            "sale",
            resource=name,
            month=month,
            market="spot",
            ucap_mw=pick([0, 1]),
            sold_on=pick([None, "2026-10-30"]),
        ),
        e(
            "scr_enrollment",
            resource=name,
            period=summer,
            ucap_factor="0.8",
            acl_kw=3000,
            provisional=pick([True, False]),
        ),
        e(
            "scr_incremental",
            resource=name,
            period=summer,
            kw=pick([500, 2000]),
            months=["2026-10"],
            reported=pick([None, "2026-10-10"]),
            icap_increase_kw=400,
        ),
        e("scr_ineligible", resource=name, month=month, kw=pick([50, 900, 5000])),
        e(
            "scr_change_of_status",
            resource=name,
            first_month="2026-10",
            last_month="2026-11",
            reported=pick([None, "2026-10-10"]),
            reduction_kw=pick([700, 2900]),
        ),
        e(
            "scr_change_of_load",
            resource=name,
            first_month=month,
            last_month="2026-12",
            reduction_kw=pick([2500, 100]),
        ),
        e(
            "scr_peak_hours",
            zone="J",
            hours=peaks,
            **pick([{"period": summer}, {"month": "2026-10"}]),
        ),
        e(
            "meter",
            resource=name,
            day="2026-10-01",
            load_kw=pick([2000, 2990, [None] * 5 + [2000] * 19]),
            **late,
        ),
        e(
            "scr_data_waiver",
            participant=pick(HOLDERS),
            until="2027-02-01",
            reason="An order",
            **pick([{"call": call}, {"period": summer}]),
        ),
        e("scr_energy_payment", resource=name, month=month, amount=100),
        e(
            "scr_erroneous_payment",
            resource=name,
            month=month,
            amount=pick([40, 140]),
            reason="Paid twice",
        ),
        e("scr_performance", resource=name, call=call, reduction_kw=[pick([500, 2500])], **late),
    ]


def scr_opening(random):
    events = [e("spot_price", locality="NYC", month="2026-09", price=9)]
    for call, (kind, day) in CALLS.items():
        events.append(
            e(
                "scr_call",
                ref=call,
                kind=kind,
                zones=["J"],
                start=f"{day}T14:00",
                end=f"{day}T15:00",
                resources=SCRS,
            )
        )
    for name in SCRS:
        events.append(e("resource", resource=name, participant="ALDER", kind="scr", zone="J"))
        events.append(
            e("scr_enrollment", resource=name, period=PERIODS[0], ucap_factor="0.8", acl_kw=3000)
        )
        events += [
            e("sale", resource=name, month=month, market="strip", ucap_mw=2)
            for month in ("2026-09", "2026-10")
        ]
        events += [
            e("meter", resource=name, day=f"2026-10-{day:02d}", load_kw=1500)
            for day in range(2, 32)
        ]
    return events + scr_makers(random) + scr_makers(random)


def happenings(random, count):
    return [random.choice(makers(random) + scr_makers(random)) for _ in range(count)]


def opening(random):
    """What later events name, and enough of the rest that most findings have an amount."""
    events = [e("participant", participant=each, name=each) for each in HOLDERS]
    for name, fields in UNITS.items():
        events.append(e("resource", resource=name, participant="ALDER", **fields))
        events += [
            e("rating", resource=name, month=month, dmnc_mw=60, caf="0.9", firm_caf=1)
            for month in MONTHS[:2]
        ]
        events += [
            e("sale", resource=name, month=month, market="strip", ucap_mw=45) for month in MONTHS
        ]
        events += [
            e("sre_response", resource=name, day=day, delivered_mw=hours(random))
            for day in DAYS[1:]
        ]
        events += [e("bid", resource=name, day=day, uol_mw=hours(random)) for day in DAYS[1:]]
    events += [
        e("spot_price", locality=each, month=month, price=7)
        for each in ("NYC", "NYCA")
        for month in MONTHS
    ]
    events += [
        e("outage", resource="GEN", ref=ref, kind="forced", cause="fuel", **span(random))
        for ref in "AB"
    ]
    events += [e("lbmp", location="PJM", day=day, price=50) for day in DAYS[1:]]
    events += [e("bids_complete", first_day=day, last_day=day) for day in DAYS[:5]]
    events += [
        e(
            "requirement",
            locality="NYC",
            period=each,
            peak_load_mw=900,
            percent=80,
            translation_factor=0,
        )
        for each in PERIODS
    ]
    events += [
        e("lse_load", participant="ALDER", month=month, zone="J", peak_mw=60) for month in MONTHS
    ]
    events += [
        e("lse_capacity", participant="ALDER", month=month, locality="NYC", ucap_mw=30)
        for month in MONTHS[1:]
    ]
    return events + makers(random) + scr_opening(random)


def market(random):
    return opening(random) + happenings(random, 40)
