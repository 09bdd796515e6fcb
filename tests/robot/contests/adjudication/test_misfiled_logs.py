"""Logs of another month, and logs that name the wrong band. JO65FR to JO42LT is 396 points."""

import pytest

from tests.support.adjudication import AFTER_DEADLINE, GERMAN, ITALIAN, address, log_of, record

IARU = "--rulebook", "iaru", "--start", "2026-09-05T14:00Z", "--end", "2026-09-06T14:00Z"
PARTNERS = GERMAN, "DL2BBB", "DL3CCC"


def partners(**header):
    return {
        call: log_of(call, "JO42LT", record("1400", ITALIAN, 1, number, "JO65FR"), **header)
        for number, call in enumerate(PARTNERS, 1)
    }


def own(*more, **header):
    records = (record("1400", call, number, 1, "JO42LT") for number, call in enumerate(PARTNERS, 1))
    return log_of(ITALIAN, "JO65FR", *records, *more, **header)


def dated(day, log):
    return log.replace(b"\n260905;", f"\n{day};".encode())


AUGUST = dated("260815", own(record("1500", "DL4DDD", 4, 1, "JO42LT")))


@pytest.fixture
def folder(tmp_path):
    def fill(**files):
        (tmp_path / "logs").mkdir()
        for name, data in files.items():
            (tmp_path / "logs" / f"{name}.edi").write_bytes(data)
        return tmp_path / "logs"

    return fill


def verdicts(rows):
    return {row["call"]: {qso["verdict"] for qso in row["qsos"]} for row in rows}


def mail(office, **logs):
    for call, data in logs.items():
        office.send(address(call), files={"log.edi": data})


@pytest.mark.parametrize("rulebook", [IARU, ()])
@pytest.mark.parametrize("stray", [AUGUST, AUGUST.replace(b";DL", b";OK")])
def test_a_log_of_another_month_voids_and_confirms_nothing(office, folder, rulebook, stray):
    logs = folder(august=stray, **partners())
    assert verdicts(office.json("crosscheck", logs, *rulebook)) == {call: {"unchecked"} for call in PARTNERS}
    assert "august.edi: It is unusable" in office.run("crosscheck", logs, *rulebook)


def test_a_longer_log_of_another_month_does_not_displace_the_right_one(office, folder):
    rows = office.json("crosscheck", folder(august=AUGUST, right=own(), **partners()), *IARU)
    assert verdicts(rows) == {call: {"confirmed"} for call in (ITALIAN, *PARTNERS)}


def test_a_log_that_is_a_day_off_still_confirms(office, folder):
    rows = office.json("crosscheck", folder(early=dated("260904", own()), **partners()), *IARU)
    assert verdicts(rows)[GERMAN] == {"confirmed"}


def test_a_period_that_no_log_fits_is_refused(office, folder):
    assert "check --start" in office.run("crosscheck", folder(august=AUGUST), *IARU, status=1)


def test_a_mailed_log_of_another_month_is_compared_with_none(office):
    mail(office, **partners(), **{ITALIAN: AUGUST})
    rows = office.at(AFTER_DEADLINE).json("attention", "2026-09")
    assert [(row["code"], row["call"]) for row in rows] == [("other-period", ITALIAN)]


def test_a_mailed_log_of_another_month_does_not_displace_one_that_needs_mending(office):
    mail(office, **{ITALIAN: own(SPowe="a lot")})
    mail(office.wait(hours=1), **{ITALIAN: AUGUST})
    assert [row["qsos"] for row in office.json("entries", "2026-09")] == [3]


@pytest.mark.parametrize("rulebook", [IARU, ()])
def test_a_log_alone_on_a_band_is_flagged_with_the_likely_one(office, folder, rulebook):
    logs = folder(typo=own(PBand="14 MHz"), **partners())
    for options in ((), ("--details",)):
        assert office.run("crosscheck", logs, *rulebook, *options).count("is probably of 144 MHz") == 1


def test_the_likely_band_is_in_the_json(office, folder):
    rows = office.json("crosscheck", folder(typo=own(PBand="14 MHz"), **partners()), *IARU)
    assert {row["call"]: row["likely_band"] for row in rows} == dict.fromkeys(PARTNERS) | {ITALIAN: "2m"}


def test_a_log_among_those_of_a_wrong_band_is_flagged_too(office, folder):
    both = record("1400", ITALIAN, 1, 1, "JO65FR"), record("1500", "DL5EEE", 2, 1, "JO42LT")
    others = {
        GERMAN: log_of(GERMAN, "JO42LT", *both),
        "DL5EEE": log_of("DL5EEE", "JO42LT", record("1500", GERMAN, 1, 2, "JO42LT")),
        "OK1FFF": log_of("OK1FFF", "JO42LT", record("1600", "OK2GGG", 1, 1, "JO65FR"), PBand="432 MHz"),
    }
    rows = office.json("crosscheck", folder(typo=own(PBand="432 MHz"), **others), *IARU)
    assert {row["call"]: row["likely_band"] for row in rows if row["likely_band"]} == {ITALIAN: "2m"}


def test_the_only_station_on_a_high_band_is_not_flagged(office, folder):
    logs = folder(low=own(), high=own(PBand="10 GHz"), **partners())
    assert "probably" not in office.run("crosscheck", logs, *IARU)


def test_the_manager_sees_the_likely_band_and_can_mend_it(office):
    mail(office, **partners(), **{ITALIAN: own(PBand="14 MHz")})
    [row] = office.at(AFTER_DEADLINE).json("attention", "2026-09")
    assert (row["code"], row["call"]) == ("wrong-band", ITALIAN)
    assert "144 MHz" in row["message"]
    office.run("log", "header", "2026-09", ITALIAN, "PBand=144 MHz")
    assert office.json("attention", "2026-09") == []
