import pytest

from robot.basics import clock
from robot.readers.logs import read_logs
from robot.rulebooks import books, sections
from rules.trofei import intake
from tests.support.edi import FIRST_QSO_LINE, QSOS, SCORE, edi, line_of, may, qso

EDITIONS, SECTIONS = books.trofei(), sections.load()
CALLS = [f"DL1A{letter}" for letter in "ABCDEFGH"]


def judge(data, at="2026-09-07T10:00:00Z", **how):
    [log] = read_logs(data)
    return intake.judge(log, EDITIONS, SECTIONS, clock.parse(at), **how)


def judge_may(*qsos, **header):
    return judge(may(*qsos, **header), "2026-05-04T10:00:00Z")


def errors(judgement):
    return {finding.code: finding.fix for finding in judgement.errors}


def warnings(judgement):
    return [finding.code for finding in judgement.warnings]


def test_a_clean_log():
    judgement = judge(edi())
    assert (judgement.status, judgement.contest.id, judgement.category.code) == ("accepted", "2026-09", "01")
    assert (judgement.score, judgement.odx.qso.call, judgement.warnings) == (SCORE, "OY1CCC", ())


@pytest.mark.parametrize(
    ("header", "code", "fix"),
    [
        ({"PCall": ""}, "pcall", None),
        ({"PCall": None}, "pcall", None),
        ({"PCall": "ROSSI"}, "pcall", None),
        ({"PCall": "IK2ABC/P"}, "pcall", "PCall=IK2ABC"),
        ({"PCall": "IK2ABC/4/M"}, "pcall", "PCall=IK2ABC/4"),
        ({"PWWLo": "JO65"}, "pwwlo", None),
        ({"PWWLo": "JO65FZ"}, "pwwlo", None),
        ({"PBand": ""}, "pband", "PBand=144 MHz"),
        ({"PBand": "432 MHz", "PSect": "03"}, "pband", None),
        ({"PSect": "SINGLE"}, "psect", "PSect=01"),
        ({"PSect": "SO-LP"}, "psect", "PSect=LP"),
        ({"PSect": "MULTI-OP HIGH"}, "psect", "PSect=02"),
        ({"PSect": "6 ORE"}, "psect", "PSect=59"),
        ({"PSect": "03"}, "psect", "PSect=01"),
        ({"PSect": "09"}, "psect", None),
        ({"PSect": ""}, "psect", None),
        ({"TDate": "20260904;20260906"}, "tdate", "TDate=20260905;20260906"),
        ({"TDate": "20260905;20260907"}, "tdate", "TDate=20260905;20260906"),
        ({"TDate": "20260502;20260503"}, "tdate", "TDate=20260905;20260906"),
        ({"TDate": None}, "tdate", "TDate=20260905;20260906"),
        ({"RCall": ""}, "rcall", "RCall=IK2ABC"),
        ({"RCall": "", "PCall": "IQ2MI"}, "rcall", None),
        ({"SAnte": " "}, "sante", None),
        ({"RHBBS": "IR2BBS"}, "rhbbs", None),
        ({"RHBBS": "ik2abc@example"}, "rhbbs", None),
        ({"RHBBS": "Op <ik2abc@example.org>"}, "rhbbs", "RHBBS=ik2abc@example.org"),
        ({"SPowe": "500W"}, "spowe", "SPowe=500"),
        ({"SPowe": "500 Watt"}, "spowe", "SPowe=500"),
        ({"SPowe": "1,5 kW"}, "spowe", "SPowe=1500"),
        ({"SPowe": "500mW"}, "spowe", "SPowe=0.5"),
        ({"SPowe": "GS31B"}, "spowe", None),
        ({"SPowe": "nan"}, "spowe", None),
        ({"SPowe": ""}, "spowe", None),
        ({"PSect": "LP", "SPowe": "101"}, "lp-power", "PSect=01"),
        ({"PSect": "LP", "SPowe": "1.000"}, "lp-power", "PSect=01"),
        ({"PSect": "02"}, "mope", None),
        ({"PSect": "MS", "MOpe1": "tutti"}, "mope", None),
    ],
)
def test_what_rejects_a_log(header, code, fix):
    judgement = judge(edi(**header))
    assert (judgement.status, errors(judgement)) == ("rejected", {code: fix})


@pytest.mark.parametrize(
    "header",
    [
        {"PSect": "1"},
        {"PSect": "lp", "SPowe": "100"},
        {"PCall": "IK2ABC/4"},
        {"PSect": "01 - Singolo"},
        {"PSect": "59"},
        {"PSect": "02", "MOpe2": "IK2AAA"},
        {"SPowe": "0,5"},
        {"SPowe": "0.5"},
        {"TDate": "20260906"},
        {"PCall": "DL1ABC/P"},
        {"PCall": "9A/IK2ABC/P"},
        {"PClub": "L01"},
        {"PClub": "0001 Roma"},
        {"PClub": ""},
    ],
)
def test_what_passes(header):
    judgement = judge(edi(**header))
    assert (judgement.status, judgement.warnings) == ("accepted", ())


def test_single_on_432_means_03():
    assert errors(judge_may(PBand="432 MHz", PSect="SINGLE")) == {"psect": "PSect=03"}


def test_all_problems_come_at_once_with_their_lines():
    judgement = judge(edi(PSect="LP", SPowe="500W", SAnte="", RHBBS=""), sender="op@example.org")
    assert [(error.code, error.line, error.sent, error.fix) for error in judgement.errors] == [
        ("rhbbs", line_of("RHBBS"), "RHBBS=", "RHBBS=op@example.org"),
        ("sante", line_of("SAnte"), "SAnte=", None),
        ("spowe", line_of("SPowe"), "SPowe=500W", "SPowe=500"),
        ("lp-power", line_of("PSect"), "PSect=LP", "PSect=01"),
    ]


def test_the_contest_is_that_of_most_qsos_else_tdates():
    assert judge(edi(TDate="20260704;20260705")).contest.id == "2026-09"
    astray = [qso(sign, day="260912") for sign in CALLS[:2]]
    half = judge(edi([*astray, *QSOS[:2]]), "2026-09-13T10:00:00Z")
    most = judge(edi([*astray, QSOS[0]]), "2026-09-13T10:00:00Z")
    assert (half.contest.id, half.status) == ("2026-09", "accepted")
    assert (most.contest.id, list(errors(most))) == ("2026-09", ["qso-dates"])
    nowhere = judge(edi(astray, TDate="20260912;20260913"), "2026-09-13T10:00:00Z")
    assert (nowhere.contest, list(errors(nowhere))) == (None, ["tdate", "qso-dates"])


def test_qsos_in_the_future_and_no_qsos():
    assert list(errors(judge(edi(), "2026-09-05T14:05:00Z"))) == ["qso-dates"]
    assert judge(edi(), "2026-09-05T14:10:00Z").status == "accepted"
    assert list(errors(judge(edi([])))) == ["no-qsos"]


def test_the_deadline_ends_with_its_last_second():
    assert judge(edi(), "2026-09-14T23:59:59Z").status == "accepted"
    late = judge(edi(), "2026-09-15T00:00:00Z")
    assert (late.status, late.reasons) == ("control", ("late",))
    assert judge(edi(), "2026-09-15T00:00:00Z", in_time=True).status == "accepted"


def test_a_late_log_with_a_faulty_header_is_still_a_control_log():
    assert judge(edi(SPowe="100W"), "2026-09-15T00:00:00Z").status == "control"


@pytest.mark.parametrize("word", ["CHECK", "checklog", "Check Log", "CONTROL"])
def test_a_requested_control_log_needs_only_call_locator_and_band(word):
    bare = dict.fromkeys(("TDate", "RCall", "RHBBS", "SPowe", "SAnte"))
    judgement = judge(edi(PSect=word, **bare))
    assert (judgement.status, judgement.reasons) == ("control", ("requested",))
    assert list(errors(judge(edi(PSect=word, PWWLo="")))) == ["pwwlo"]


@pytest.mark.parametrize("lack", [{"time": ""}, {"report": ""}, {"serial": ""}, {"locator": "JO42"}])
def test_incomplete_in_more_than_half_of_the_qsos(lack):
    lacking = [qso(sign, **lack) for sign in CALLS[3:6]]
    assert judge(edi([*QSOS, *lacking])).status == "accepted"
    assert judge(edi([*QSOS[:2], *lacking])).reasons == ("incomplete",)


def test_header_warnings():
    assert warnings(judge(edi(PClub="ARI Milano"))) == ["pclub"]
    assert warnings(judge(edi(MOpe1="IK2ABC;IK2XYZ"))) == ["operators"]
    assert warnings(judge(edi(MOpe1="IK2ABC"))) == []
    assert warnings(judge(edi(CToSc=SCORE + 3))) == []
    assert warnings(judge(edi(CToSc=SCORE + 4))) == ["claimed-score"]
    assert warnings(judge(edi().replace(b"[QSORecords;3]", b"[QSORecords;4]"))) == ["record-count"]


@pytest.mark.parametrize(
    ("record", "code"),
    [
        (qso("DL1AAA/P", time="1500"), "qso-dupe"),
        (qso("DL9ZZZ", dupe="D"), "qso-dupe"),
        (qso("DL9ZZZ", serial=""), "qso-incomplete"),
        (qso("DL9ZZZ", time="1359"), "qso-out-of-period"),
        (qso("DL9ZZZ", time="1400", day="260906"), "qso-out-of-period"),
        (qso("IK1ZZZ/P"), "qso-italian-portable"),
        *((qso("DL9ZZZ", mode=code), "qso-bad-mode") for code in "56789"),
    ],
)
def test_a_qso_that_scores_nothing_is_a_warning_with_its_line(record, code):
    judgement = judge(edi([*QSOS, record]))
    assert (judgement.status, judgement.score) == ("accepted", SCORE)
    assert [(w.code, w.line, w.sent) for w in judgement.warnings] == [(code, FIRST_QSO_LINE + 3, record)]


def test_a_repeat_of_a_worthless_qso_scores():
    assert judge(edi([qso("DL1AAA", mode="7"), qso("DL1AAA", time="1359", day="260906")])).score == 396


@pytest.mark.parametrize(
    ("mode", "warned"), [*((code, []) for code in "1234"), ("", ["qso-no-mode"]), ("0", ["qso-no-mode"])]
)
def test_modes_that_count(mode, warned):
    judgement = judge(edi([qso("DL1AAA", mode=mode)]))
    assert (judgement.score, warnings(judgement)) == (396, warned)


def test_fm_counts_from_13cm_and_only_cw_in_november():
    fm = [qso("DL1AAA", mode="6")]
    assert judge_may(fm, PBand="1296 MHz", PSect="05").score == 0
    assert judge_may(fm, PBand="2320 MHz", PSect="07").score == 396
    november = [qso(sign, day="261107", mode=mode) for sign, mode in zip(CALLS, "1234", strict=False)]
    assert judge(edi(november, TDate="20261107"), "2026-11-09T10:00:00Z").score == 396


@pytest.mark.parametrize(
    ("saturday", "sunday", "scoring"),
    [
        (["1400", "1559", "1758", "1957", "1959", "2000"], [], 5),
        (["1400", "1530", "1630"], ["0700", "0859", "1029", "1030"], 6),
        (["1400", "1600", "1900", "2159", "2200"], [], 4),  # only the first long gap is the pause
        (["1400", "1559", "1758", "1957", "2005"], ["0700"], 4),  # a pause after the six hours adds nothing
        (["1300", "1400", "1559", "1758", "1957", "1959"], [], 5),  # from the first QSO in the contest
    ],
)
def test_six_hours(saturday, sunday, scoring):
    moments = [("260905", time) for time in saturday] + [("260906", time) for time in sunday]
    records = [qso(sign, day=day, time=time) for sign, (day, time) in zip(CALLS, moments, strict=False)]
    assert judge(edi(records[::-1], PSect="59")).score == 396 * scoring
