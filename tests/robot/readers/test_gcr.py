from datetime import date, time

import pytest

from robot.readers import gcr, table
from robot.readers.logs import read_logs
from tests.support import sheets
from tests.support.awards import HEADER, adif, asc_rows, record

DAY = date(2014, 3, 5)


def of_text(text):
    return gcr.of_document(table.read(text.encode())).claims


def of_adif(**fields):
    return gcr.of_log(read_logs(adif(record("IK6ABC", DAY, **fields)).encode())[0]).claims[0]


def test_spellings_of_codes_and_bands():
    rows = [
        [code, "IK6ABC", DAY, "14:05", band, "SSB"]
        for code in ("A01", "ASC-A01", "a01")
        for band in ("40", "40m", "7 MHz", "7.050")
    ]
    claims = of_text(sheets.csv([HEADER, *rows]).decode())
    assert len(claims) == 12
    assert {(each.code, each.day, each.time, each.band) for each in claims} == {
        ("A01", DAY, time(14, 5), "40m")
    }


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"SIG_INFO": "a01"}, "A01"),
        ({"SIG": "ASC", "SIG_INFO": "LVARESE"}, "LVARESE"),
        ({"SIG": "POTA", "SIG_INFO": "I-0123", "COMMENT": "ASC A01"}, "A01"),
        ({"SRX_STRING": "59 L90ARI1"}, "L90ARI1"),
        ({"DARC_DOK": "E200GV"}, "E200GV"),
        ({"COMMENT": "FT8 from JN45AA, rig K3, tnx ASC-A01"}, "A01"),
        ({"COMMENT": "tnx E200GV"}, "E200GV"),
        ({"COMMENT": "FT8 S9 JN45AA, ascolto"}, ""),
    ],
)
def test_the_code_in_adif(fields, code):
    assert of_adif(**fields).code == code


@pytest.mark.parametrize(
    ("fields", "route", "qsl"),
    [
        ({"PROP_MODE": "RPT"}, "repeater", ""),
        *[({"PROP_MODE": name}, "internet", "") for name in ("ECH", "IRL", "INTERNET")],
        *[({"PROP_MODE": name}, "satellite", "") for name in ("SAT", "EME")],
        ({"SAT_NAME": "XW-2A"}, "satellite", ""),
        ({"QSL_RCVD": "N"}, "", ""),
        ({"LOTW_QSL_RCVD": "Y", "QSL_RCVD": "N"}, "", "electronic"),
        ({"LOTW_QSL_RCVD": "Y", "QSL_RCVD": "Y"}, "", ""),
        ({"QSL_RCVD": "Y", "QSL_RCVD_VIA": "E"}, "", "electronic"),
    ],
)
def test_route_and_confirmation_in_adif(fields, route, qsl):
    assert (of_adif(**fields).route, of_adif(**fields).qsl) == (route, qsl)


@pytest.mark.parametrize(
    ("card", "note", "route", "qsl"),
    [
        ("", "via ponte R5", "repeater", ""),
        ("", "Ponte", "repeater", ""),
        ("", "Ponte di Legno", "", ""),
        ("", "diretto, no ripetitore", "", ""),
        ("", "Echolink", "internet", ""),
        ("", "via QO-100", "satellite", ""),
        ("eQSL", "", "", "electronic"),
        ("", "solo LoTW", "", "electronic"),
        ("LoTW + cartacea", "", "", ""),
        ("QSL + eQSL", "", "", ""),
        ("sì", "LoTW", "", ""),
        ("no", "", "", "none"),
    ],
)
def test_route_and_confirmation_in_a_table(card, note, route, qsl):
    (claim,) = of_text(sheets.csv([[*HEADER, "QSL", "Note"], [*asc_rows(1)[0], card, note]]).decode())
    assert (claim.route, claim.qsl) == (route, qsl)


def test_a_list_with_no_headings_tells_a_sasc_from_a_call():
    claims = of_text("L90ARI IQ2MI 22/07/2017 10:00 40m SSB\nP90ARI2 IQ1TO 22/03/2017 11:00 20m CW\n")
    assert [(each.code, each.call) for each in claims] == [("L90ARI", "IQ2MI"), ("P90ARI2", "IQ1TO")]


def test_a_column_of_the_applicants_own_call():
    rows = [["DL1ABC", *row] for row in asc_rows(3)]
    listing = gcr.of_document(table.read(sheets.csv([["Call", "ASC", "Corrispondente", *HEADER[2:]], *rows])))
    assert (listing.owner, [each.call for each in listing.claims]) == ("DL1ABC", [row[2] for row in rows])


def test_what_cannot_be_read_is_kept_for_the_answer():
    claims = of_text(
        sheets.csv([HEADER, *asc_rows(2), ["A09", "IK6ABC", "31/02/2014", "", "39", "SSB"]]).decode()
    )
    gaps = claims[2].gaps(["day", "time", "band"]).values
    assert (gaps["missing"], gaps["unread"]) == (["time"], {"day": "31/02/2014", "band": "39"})


def test_a_list_as_a_log():
    (log,) = gcr.read(sheets.csv([HEADER, *asc_rows(2)], title=["GCR di IK2ABC"]))
    assert (log.format, log.call, log.band) == ("csv", "IK2ABC", "40m")
    assert [(qso.line, qso.extra["SIG_INFO"]) for qso in log.qsos] == [(3, "A01"), (4, "A02")]
    assert gcr.read(b"Buongiorno, come si chiede il diploma?") == []


@pytest.mark.parametrize(
    ("headings", "cells"), [("Sezione", "A01"), ("Section", "ASC-A01"), ("Sezione;ASC", "L'Aquila;A01")]
)
def test_codes_may_be_headed_as_sections(headings, cells):
    (claim,) = of_text(f"{headings};Call;Data;Ora;Banda;Modo\n{cells};IK6ABC;05/03/2014;14:05;40m;SSB\n")
    assert claim.code == "A01"
