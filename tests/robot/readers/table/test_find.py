from datetime import UTC, date, datetime

import pytest

from robot.readers import table
from robot.readers.table import columns as c
from tests.support import sheets

LIST = (c.CODE, c.CALL, c.DATE, c.TIME, c.BAND, c.MODE)
FIRST = ("A01", "IQ6VP", "2014-03-05", "14:05", "40m", "SSB")
SECOND = ("B02", "IQ7AA", "2014-03-16", "09:10", "20m", "CW")
HEADER = "ASC;Call;Data;Ora;Banda;Modo\n"


def find(text, required=LIST, optional=(c.NOTES,), **options):
    return table.find_tables(table.read_text(text), required, optional, **options)


def values(tables, columns=LIST):
    return [tuple(row[column] for column in columns) for found in tables for row in found.rows]


def column_of(column, heading, *texts):
    (found,) = find(f"Call;{heading}\n" + "".join(f"IK2ABC;{text}\n" for text in texts), [c.CALL, column])
    return [row[column] for row in found.rows]


LAYOUTS = {
    "any order, case and accent": "MODALITÀ;banda;Ora (UTC);DATA [gg/mm/aa];Nominativo;Codice ASC\n"
    "SSB;40;1405;5/3/14;iq6vp;a01\nCW;20;910;16/3/14;iq7aa;ASC-B02",
    "English": "Code,Call sign,QSO date,Time on,Frequency (MHz),Mode\n"
    "A01,IQ6VP,2014-03-05,14:05,7.050,LSB\nB02,IQ7AA,2014-03-16,9:10,14.025,CW",
    "two languages": "ASC/SASC|Nominativo / Call|Data/Date|Ora/UTC|Banda/Frequenza|Modo - Mode\n"
    "A01|IQ6VP|5/3/14|14:05|40|SSB\nB02|IQ7AA|16/3/14|9:10|20|CW",
    "date and time together": "ASC;Call;Data e ora;Banda;Modo\n"
    "A01;IQ6VP;5/3/14 14:05;40;SSB\nB02;IQ7AA;16/3/14 9.10;20;CW",
    "date and time under UTC": "ASC;Call;UTC;Banda;Modo\n"
    "A01;IQ6VP;2014-03-05 14:05;40;SSB\nB02;IQ7AA;2014-03-16 09:10;20;CW",
    "a band left to the frequency": "ASC;Call;Data;Ora;Banda;Freq;Modo\n"
    "A01;IQ6VP;5/3/14;14:05;40;7050;SSB\nB02;IQ7AA;16/3/14;9:10;;14025;CW",
    "empty, repeated and total rows": f"Lista;;\n;;\n{HEADER}A01;IQ6VP;5/3/14;14:05;40;SSB\n;;;;;\n{HEADER}"
    "B02;IQ7AA;16/3/14;9:10;20;CW\nTotale;2;;;;\n;;;;Totale QSO;2\nData:;20/3/14;Firma:;IK2ABC",
    "a form's numbered empty rows": f"N.;{HEADER}1;A01;IQ6VP;5/3/14;14:05;40;SSB\n"
    "2;B02;IQ7AA;16/3/14;9:10;20;CW\n3;;;;;;\n4;;;;;;",
    "headings again in English": f"{HEADER}Code;Callsign;Date;Time;Band;Mode\n"
    "A01;IQ6VP;5/3/14;14:05;40;SSB\nB02;IQ7AA;16/3/14;9:10;20;CW",
    "sep= and a stray quote": f'sep=;\n{HEADER[:-1]};Note\nA01;IQ6VP;5/3/14;14:05;40;SSB;"bello\n'
    'B02;IQ7AA;16/3/14;9:10;20;CW;"x"',
    "padded with NULs": f"{HEADER}A01;IQ6VP\0\0;5/3/14;14:05;40;SSB\nB02;IQ7AA\u200b;16/3/14;9:10;20;CW",
    "side by side": f"{HEADER[:-1]};;{HEADER}A01;IQ6VP;5/3/14;14:05;40;SSB;;B02;IQ7AA;16/3/14;9:10;20;CW",
    "a form that lists every code": f"Sezione;{HEADER}Ancona;A01;IQ6VP;5/3/14;14:05;40;SSB\nFano;A02;;;;;\n"
    "Bari;B02;IQ7AA;16/3/14;9:10;20;CW",
    "a long heading": "ASC;Call;Data;Ora;Banda usata per il QSO;Modo\n"
    "A01;IQ6VP;5/3/14;14:05;40;SSB\nB02;IQ7AA;16/3/14;9:10;20;CW",
    "a broken header": "Codice  Stazione     Ora\n      Data       Banda Modo\nASC collegata   UTC\n"
    "A01 IQ6VP 5/3/14 14:05 40 SSB\nB02 IQ7AA 16/3/14 9:10 20 CW",
    "single spaces": "ASC Call Data Ora Banda Modo\n"
    "A01 IQ6VP 5 mar 2014 14:05 7 MHz SSB\nASC B02 IQ7AA 16/3/14 910 20 m CW",
    "single spaces, date and time together": "ASC Call Data/Ora Banda Modo\n"
    "A01 IQ6VP 5/3/14 14:05 40 SSB\nB02 IQ7AA 16/3/14 09:10 20 CW",
    "in a mail, between prose": "Buongiorno,\necco data, ora e banda dei QSO, come chiesto.\n\n"
    "ASC   Call    Data      Ora (UTC)  Banda   Modo\n-----------------------------------------------\n"
    "A01   IQ6VP   5/3/14    14:05      7,050   SSB\nB02   IQ7AA   16/3/14   09:10      14,025  CW\n\n"
    "Grazie, 73 de IK2ABC\nIl giorno 5 set 2026 alle 14:05 IK2UVR ha scritto:\nIK2ABC JN45AA\n",
    "tabs to line up": "ASC\tCall\t\tData\t\tOra\tBanda\tModo\n"
    "A01\tIQ6VP\t\t05/03/2014\t14:05\t40\tSSB\nB02\tIQ7AA\t\t16/3/14\t\t9:10\t20\tCW",
    "drawn with bars": "| ASC | Call | Data | Ora | Banda | Modo |\n|---|---|---|---|---|---|\n"
    "| A01 | IQ6VP | 5/3/14 | 14:05 | 40 | SSB |\n| B02 | IQ7AA | 16/3/14 | 9:10 | 20 | CW |",
    "no header": "Ecco la lista\nA01 IQ6VP 05/03/2014 14:05 40m SSB\nB02 IQ7AA 16/03/2014 09:10 20m CW\n73!",
    "no header, bare numbers": "1 5/3/14 1405 IQ6VP 40 SSB 59 59 A01\n2 16/3/14 0910 IQ7AA 20 CW 599 579 B02",
    "no header, points": "1. A01 IQ6VP 5.3.14 14.05 7.050 SSB\n2. B02 IQ7AA 16.3.14 9.10 14.025 CW",
    "no header, separators": "A01;IQ6VP;5/3/14;14:05;40;SSB\nB02;IQ7AA;16/3/14;9:10;20;CW",
    "no header, dashes": "A01 - IQ6VP - 5/3/14 - 14:05 - 40m - SSB\nB02 - IQ7AA - 16/3/14 - 9:10 - 20m - CW",
    "no header, with the section's name": "A01 Ancona IQ6VP 5/3/14 14:05 40m SSB\n"
    "B02 San Severo IQ7AA 16/3/14 09:10 20m CW",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_same_two_lines_however_they_are_laid_out(layout):
    tables = find(LAYOUTS[layout])
    assert values(tables) == [FIRST, SECOND]
    assert [finding for found in tables for finding in table.to_qsos(found)[1]] == []


def test_prose_is_no_table():
    assert (
        find("Ciao,\nla data e l'ora del contest, su che banda sono?\nHo collegato IK2ABC alle 14:05.\n73")
        == []
    )


def test_a_form_is_no_table():
    assert find("Data: 12/07/2026\nLocatore: JN56NB\nNominativo: IN3ABC\nBanda: 2m\nModo: FM") == []


def test_an_empty_cell_in_aligned_text_is_told_by_its_place():
    rows = [
        ["Ora", "Call", "RST inviato", "RST ricevuto", "Note", "Operatore"],
        ["10:00", "IK2ABC", None, 57, "via ponte R2 da IN3XYZ", "IN3AAA"],
        ["10:05", "IK2XYZ", 55, None, None, "IN3BBB"],
    ]
    columns = (c.SENT_REPORT, c.REPORT, c.NOTES, c.OPERATOR)
    assert values(find(sheets.aligned(rows), [c.TIME, c.CALL], columns), columns) == [
        ("", "57", "via ponte R2 da IN3XYZ", "IN3AAA"),
        ("55", "", "", "IN3BBB"),
    ]


@pytest.mark.parametrize("header", ["ASC Call Data Ora Banda Modo\n", ""])
def test_a_garbled_line_among_good_ones_is_reported_and_not_lost(header):
    good = "A01 IQ6VP 5/3/14 14:05 40m SSB\n"
    (found,) = find(header + good * 4 + "B02 IQOAA 32/3/14 2575 41m ?\n" + good * 4)
    assert len(found.rows) == 9
    assert [problem.code for problem in found.rows[4].problems] == [
        "table-bad-call", "table-bad-date", "table-bad-time", "table-bad-band", "table-empty-cell",
    ]  # fmt: skip


def test_without_a_header_two_calls_are_ambiguous():
    text = "5/9/26 14:05 144 SSB IK2ABC 59 IK4XYZ\n5/9/26 14:09 144 SSB IK5AAA 57 IK4XYZ"
    (found,) = find(text, [c.DATE, c.TIME, c.BAND, c.HEARD, c.CORRESPONDENT])
    assert found.missing == (c.HEARD, c.CORRESPONDENT)
    assert {problem.code for problem in found.problems} == {"table-no-header"}


def test_without_a_header_a_special_code_is_told_from_a_call():
    text = "H90ARI1 II2ARI 5/3/17 14:05 40m SSB\nL90ARI IQ2MI 5/7/17 14:05 40m FT8"
    assert values(find(text), (c.CODE, c.CALL)) == [("H90ARI1", "II2ARI"), ("L90ARI", "IQ2MI")]


def test_an_outing_log_with_no_header_or_date():
    (found,) = find(
        "1005 IK2ABC 59 57 144 FM\n1012 DL1ABC/P 59 59 432 SSB JN58AA bel segnale", [c.CALL, c.TIME], [c.BAND]
    )
    qsos, _ = table.to_qsos(found, day=date(2026, 7, 12))
    assert [(qso.time, qso.call, qso.band) for qso in qsos] == [
        (datetime(2026, 7, 12, 10, 5, tzinfo=UTC), "IK2ABC", "2m"),
        (datetime(2026, 7, 12, 10, 12, tzinfo=UTC), "DL1ABC/P", "70cm"),
    ]


def test_headings_in_two_rows():
    text = "Data;Call;RST;;Note\n;;inviato;ricevuto;\n5/3/14;IK2ABC;59;55;"
    columns = (c.SENT_REPORT, c.REPORT)
    assert values(find(text, [c.DATE, c.CALL], columns), columns) == [("59", "55")]


def test_a_listener_s_headings_in_two_rows():
    text = "Data;Stazione ascoltata;;;Corrispondente\n;Call;RST;Locatore;Call\n5/3/14;IK2ABC;59;JN45AA;IK4XYZ"
    columns = (c.HEARD, c.REPORT, c.LOCATOR, c.CORRESPONDENT)
    assert values(find(text, [c.DATE, *columns]), columns) == [("IK2ABC", "59", "JN45AA", "IK4XYZ")]


def test_corrispondente_is_the_call_unless_there_is_another():
    wanted = ([c.DATE, c.CALL], [c.CORRESPONDENT])
    columns = (c.CALL, c.CORRESPONDENT)
    assert values(find("Data;Corrispondente\n5/3/14;IK2ABC", *wanted), columns) == [("IK2ABC", "")]
    text = "Data;QSO with;Heard\n5/3/14;IK2ABC;IQ6VP"
    assert values(find(text, *wanted), columns) == [("IQ6VP", "IK2ABC")]


def test_callers_extend_the_vocabulary():
    altitude, call = table.Column("ALTITUDE", "quota, altitude"), c.CALL.also("attivatore")
    (found,) = find("Attivatore;Quota (m);Data\nIN3ABC;2098;5/3/14", [call, altitude], [c.DATE])
    (qso,), _ = table.to_qsos(found)
    assert (qso.line, qso.call, qso.time) == (2, "IN3ABC", None)
    assert qso.extra == {"ALTITUDE": "2098", "QSO_DATE": "20140305"}


def test_a_roll_keeps_its_codes_as_text():
    columns = (c.MEMBER, c.YEAR, c.SECTION)
    text = "Nominativo,Cognome,Anno,Sezione\nIK0ABC,Rossi,2026,1\nI5-123/FI,Neri,2026,5001"
    assert values(find(text, columns), columns) == [("IK0ABC", "2026", "0001"), ("I5-123/FI", "2026", "5001")]


def test_a_missing_column_is_named():
    (found,) = find("Titolo\nASC;Call;Data;Ora;Modo\nA01;IQ6VP;5/3/14;14:05;SSB")
    assert found.missing == (c.BAND,)
    assert [(p.code, p.line, p.values["key"]) for p in found.problems] == [
        ("table-missing-column", 2, "BAND")
    ]


def test_one_month_first_date_leaves_its_column_in_doubt():
    (found,) = find(f"{HEADER}A01;IQ6VP;3/5/14;14:05;40;SSB\nB02;IQ7AA;3/16/14;9:10;20;CW")
    (problem,) = found.problems
    assert (problem.code, problem.line, problem.values["column"]) == ("table-month-first", 3, "3")
    assert [row.day for row in found.rows] == [None, None]


def test_three_days_prove_that_the_month_comes_first():
    dates = ("3/5/14", "3/16/14", "04/17/2014 14:05", "2014-01-02")
    assert column_of(c.DATE, "Date", *dates, "3/16/14") == ["", "", "", "2014-01-02", ""]
    expected = ["2014-03-05", "2014-03-16", "2014-04-17", "2014-01-02", "2014-12-31"]
    assert column_of(c.DATE, "Date", *dates, "12-31-14") == expected
    assert column_of(c.DATE, "Date", *dates, "12-31-14", "16/3/14")[:2] == ["2014-05-03", ""]


def test_a_date_that_a_narrow_cell_broke_is_joined():
    broken = ("05/03/2 014", "05/03/201 4", "2014-03- 05", "05/03/ 2014")
    assert column_of(c.DATE, "Data", *broken, "05/03/2 14") == [*["2014-03-05"] * 4, ""]


def test_one_slip_does_not_make_a_column_month_first():
    assert column_of(c.DATE, "Data", "16/3/14", "3/16/14", "5/3/14") == ["2014-03-16", "", "2014-03-05"]


def test_a_heading_twice_and_local_time_are_told():
    (found,) = find("Call;Ora locale;RST;RST\nIK2ABC;14:05;59;55", [c.CALL, c.TIME, c.REPORT])
    assert [problem.code for problem in found.problems] == ["table-local-time", "table-column-twice"]


def test_the_column_settles_a_bare_number():
    assert column_of(c.TIME, "Ora", "14.05", "15") == ["14:05", "15:00"]
    assert column_of(c.TIME, "Ora", "2355", "15") == ["23:55", "00:15"]
    assert column_of(c.TIME, "Ora", "0.586805555556", "0.75", "0") == ["14:05", "18:00", "00:00"]
    assert column_of(c.TIME, "Ora", "14:05", "15") == ["14:05", ""]
    assert column_of(c.TIME, "Ora", "140500", "90500") == ["14:05", "09:05"]
    assert column_of(c.REPORT, "RST", "59 001", "599002", "5") == ["59", "599", "+05"]
    assert column_of(c.BAND, "Banda", "40", "10") == ["40m", "10m"]
    assert column_of(c.BAND, "Banda", "40", "2", "70", "23") == ["40m", "2m", "70cm", "23cm"]
    assert column_of(c.BAND, "Banda", "50", "70", "144") == ["6m", "4m", "2m"]
    assert column_of(c.BAND, "MHz", "70") == ["4m"]
    assert column_of(c.BAND, "Banda", "7", "10") == ["40m", "30m"]
    assert column_of(c.BAND, "Banda (MHz)", "10", "144") == ["30m", "2m"]
    assert column_of(c.VHF_BAND, "Banda (MHz)", "10", "144") == ["3cm", "2m"]


def test_ditto_marks_and_carried_columns_repeat_the_cell_above():
    text = f'{HEADER}A01;IQ6VP;5/3/14;14:05;40;SSB\nB02;IQ7AA;;14:10;";idem'
    assert values(find(text))[1] == ("B02", "IQ7AA", "", "14:10", "40m", "SSB")
    assert values(find(text, carried=[c.DATE]))[1][2] == "2014-03-05"


def test_a_quoted_cell_over_two_lines_keeps_the_numbers_of_later_rows():
    (found,) = find('Call;Data;Note\nIK2ABC;5/3/14;"uno;\ndue"\nIK2XYZ;6/3/14;', [c.CALL, c.DATE])
    assert [(row.line, row[c.NOTES]) for row in found.rows] == [(2, "uno; due"), (4, "")]
