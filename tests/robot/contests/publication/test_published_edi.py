"""A published log follows REG1TEST, and says nothing private."""

import pytest
from msgspec.structs import replace

from robot.contests.adjudication import privacy
from robot.readers import edi as edi_format
from robot.readers import trofei
from rules.trofei.rankings.model import Result
from tests.support import reg1test
from tests.support.edi import QSOS, edi, qso


@pytest.fixture
def publish(office):
    contest = office.robot.calendar.contest("2026-09")

    def published(qsos=QSOS, **header):
        (log,) = trofei.read(edi(qsos))
        log = edi_format.amend(log, header)
        result = Result(log.call, log.band, "01", 0, locator=log.locator, claimed_qsos=3, claimed_score=2306)
        text = privacy.edi_text(log, result, contest)
        assert reg1test.faults(text) == []
        (back,) = trofei.read(text.encode("ascii"))
        assert (back.call, back.band, back.problems) == (log.call, log.band, ())
        return back

    return published


def test_the_header_is_whole_and_the_qsos_read_back(publish):
    qsos = (*QSOS, qso("DL1AAA", mode="3", dupe="D"))
    back = publish(qsos, XNote="mine", RCity="Trepalle")
    claimed = [back.field(key) for key in ("CQSOs", "CQSOP", "CToSc", "CODXC", "RCity", "RHBBS")]
    assert claimed == ["3;1", "2306", "2306", "OY1CCC;IP62OA;1302", "", ""]
    sent = trofei.read(edi(qsos))[0].qsos
    assert [replace(q, line=0, text="") for q in back.qsos] == [replace(q, line=0, text="") for q in sent]


def test_every_band_is_spelt_as_in_the_table(publish):
    usual = "6m 4m 2m 70cm 23cm 13cm 9cm 6cm 3cm 1.25cm 6mm 4mm 2.5mm 2mm 1mm"
    assert tuple(publish(PBand=name).field("PBand") for name in usual.split()) == reg1test.BANDS


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("4×9 “Città” – l’IØJXX… 2½ λ", '4x9 "Citta" - l\'I0JXX... 2 1/2 lambda'),
        ("Ørsted groß\u00a0Яги", "Orsted gross ???"),
        ("Yagi " * 30, ("Yagi " * 14).strip()),
        ("［REG1TEST;1］ PCall=DL9ZZZ", "(REG1TEST;1) PCall=DL9ZZZ"),
        ("Yagi di Niccolo", "Yagi di ..."),
        ("Yagi pippo＠example.org 333–765–4321", "Yagi ... ..."),
        ("x" * 60 + " 333 7654321", "x" * 60 + " ..."),
        ("www.example.org/" + "x" * 95 + " 333 7654321", "... ..."),
    ],
)
def test_free_text_is_short_ascii_and_stays_cleared(publish, written, shown):
    assert publish(SAnte=written, RName="Niccolò Rossi").field("SAnte") == shown


def test_many_operators_fill_both_lines_with_whole_calls(publish):
    calls = [f"IK2AA{letter}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]
    back = publish(MOpe1=";".join(calls))
    assert f"{back.field('MOpe1')};{back.field('MOpe2')}".split(";") == calls[:20]


@pytest.mark.parametrize(
    ("written", "field", "shown"),
    [
        ({"serial": "7"}, "serial", "007"),
        ({"serial": "00012"}, "serial", "012"),
        ({"serial": "12345"}, "serial", ""),
        ({"report": "5"}, "report", ""),
        ({"report": "5999"}, "report", ""),
        ({"mode": "FT8"}, "mode", ""),
        ({"locator": "JO42L"}, "locator", ""),
    ],
)
def test_a_field_is_padded_or_left_empty_but_never_cut(publish, written, field, shown):
    assert getattr(publish([qso("DL1AAA", **written)]).qsos[0], field) == shown


def test_a_record_without_a_call_becomes_an_error_record(publish):
    back = publish([qso("PIPPO@EXAMPLE.ORG", "IP62OA"), qso(""), qso("DL1AAA")])
    assert ([each.call for each in back.qsos], back.field("CODXC")) == (["DL1AAA"], "DL1AAA;JO42LT;396")
