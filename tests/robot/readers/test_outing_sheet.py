from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot.readers import outing_logs, outing_registration, outing_sheet, table
from robot.rulebooks import sections
from rules.scarpon.outing import Sheet

CASES = {
    ("Quota", "altitude"): {
        2098: [
            "2098",
            "2.098 m",
            "2,098",
            "m 2 098 s.l.m.",
            "2098mt",
            "circa 2'098 metri",
            "2098,5",
            "2098.0",
        ],
        850: ["850 m slm"],
        None: ["2,1", "alta", "6883 ft", "20980"],
    },
    ("Cammino", "walk"): {
        90: [
            "1h e 1/2",
            "1 ora e 1/2",
            "1 1/2 ore",
            "90",
            "90'",
            "90 min",
            "90 minuti circa",
            "1h30",
            "1h 30m",
            "1 h 30'",
            "1:30",
            "01:30:00",
            "1.30",
            "1,5",
            "1,5 ore",
            "1.5h",
            "h 1.30",
            "un'ora e mezza",
            "1 ora e 30",
            "1 ora e 30 minuti",
            "1h30min",
            "90 (da Vason)",
            "circa 90",
            "an hour and a half",
            "5 km, 90 min",
            "1:30 h",
            "1,30 min",
        ],
        60: ["un’ora", "1 ora", "1h", "60"],
        120: ["2 ore", "due ore", "2h", "2 hours", "2:00"],
        75: ["un'ora e un quarto", "1h15", "1,15 ore"],
        65: ["1h05", "1h5", "1 ora e 5 minuti"],
        30: ["mezz'ora", "0:30", "30m"],
        0: ["0", "no", "nessuno"],
        None: ["2", "tanto", "12 km", "dalle 7:00 alle 8:30", "99999"],
    },
    ("Contest", "contest"): {
        True: ["sì", "SI", "si'", "yes", "x", "Alpe Adria VHF", "Sì, Field Day"],
        False: ["no", "No.", "nessuno", "-", "ScarponRadio"],
        None: ["sì/no", "forse"],
    },
    ("Categoria", "category"): {
        "camminando": ["CAMMINANDO", "a piedi", "1"],
        "motorizzato": ["Motorizzato&Contest", "in auto", "motorizzata"],
        None: ["Camminando / Motorizzato", "TOP QRB"],
    },
    ("Data", "day"): {
        date(2026, 7, 12): [
            "12/07/2026",
            "12.7.26",
            "2026-07-12",
            "domenica 12 luglio 2026",
            "12/7/2026, ore 9",
        ],
        None: ["31/06/2026", "ieri", "31/12/9999"],
    },
    ("Locatore", "locator"): {"JN56NB": ["jn56nb", "JN 56 NB", "JN56NB12", "JN56NB (Palon)"], None: ["JN56"]},
}


@pytest.mark.parametrize(("label", "field"), CASES)
def test_values_as_people_type_them(label, field):
    wanted = {text: value for value, texts in CASES[label, field].items() for text in texts}
    sheets = {text: outing_sheet.read(f"{label}: {text}") for text in wanted}
    assert {text: getattr(sheet, field) for text, sheet in sheets.items()} == wanted
    assert [text for text in wanted if sheets[text].unread] == CASES[label, field][None]


@pytest.mark.parametrize(
    ("text", "qrb"),
    [
        ("QRB 2m: 312\nqrb 70 cm = 120 km\nQRB 40 m: 1.204", {"2m": 312, "70cm": 120, "40m": 1204}),
        ("QRB 144: 312,6 km\nQRB 1,2 GHz: 80", {"2m": 312, "23cm": 80}),
        ("Miglior QRB (2m): DL1AB JN58AA 312 km", {"2m": 312}),
        ("QRB: 2m 312, 70cm 120 km", {"2m": 312, "70cm": 120}),
        ("QRB 2m: 312, QRB 70cm: 120", {"2m": 312, "70cm": 120}),
        ("QRB 2m 312", {"2m": 312}),
        ("QRB 2m;312", {"2m": 312}),
        ("QRB 2m\t312\t(km)\nQRB 70cm\t\t(km)\nQRB 23cm:", {"2m": 312}),
        ("QRB: 312 km", {"": 312}),
        ("> QRB 2m: 312\nBella giornata, ma il QRB in 2m 100 volte peggio", {}),
    ],
)
def test_distances(text, qrb):
    sheet = outing_sheet.read(text)
    assert (sheet.qrb, sheet.unread) == (qrb, {})


def test_a_forwarded_mails_date_is_not_the_outings():
    text = "Da: Anna <anna@example.org>\nData: 13 luglio 2026 10:15\nOggetto: uscita\n\nData: 12/07/2026"
    assert outing_sheet.read(text) == Sheet(day=date(2026, 7, 12))


def test_a_signatures_locator_is_not_the_outings():
    signed = "Grazie e 73\nAnna IN3AAA\nQTH: Trento\nLocator: JN56NC\n"
    assert outing_sheet.read(f"Quota: 2098\n{signed}") == Sheet(altitude=2098)
    assert outing_sheet.read("73 a tutti!\nLocatore: JN56NB\nQuota: 2098") == Sheet(
        locator="JN56NB", altitude=2098
    )


@given(
    st.sampled_from([label for label, _ in CASES] + ["QRB", "QRB 2m"]),
    st.text("0123456789.,:' hmkin²٣/(", max_size=14),
)
def test_any_value_is_read_or_reported(label, typed):
    sheet = outing_sheet.read(f"{label}: {typed}")
    assert (sheet.walk or 0) <= 48 * 60 and (sheet.altitude or 0) <= 4810


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Operatori: IN3AAA (Trento), in3bbb/p Sezione ARI di Bozen", ["N01", "N02"]),
        ("Nominativi: IN3AAA, IN3BBB\nSezioni: 3801 e N07", ["N01", "N07"]),
        ("Nominativi: IN3AAA IN3BBB\nSezione: Cles", ["N04", "N04"]),
        ("Operatore 1: IN3AAA\nSezione 1: Merano\nOperatore 2: IN3BBB, non socio", ["N05", "none"]),
        ("Operatore: IN3AAA Trento\nOperatore: IN3BBB Cles", ["N01", "N04"]),
    ],
)
def test_registrations(text, wanted):
    typed, known = outing_registration.typed_sections(outing_registration.read(text)), sections.load()
    found = {call: outing_registration.section(words, known) for call, words in typed.items()}
    assert found == dict(zip(["IN3AAA", "IN3BBB"], wanted, strict=True))


@pytest.mark.parametrize(
    ("remark", "relayed"),
    [
        ("repeater QSO", True),
        ("Ripetitore Paganella", True),
        ("sotto il ripetitore", False),
        ("Ponte di Legno", False),
    ],
)
def test_a_remark_that_starts_with_a_relay(remark, relayed):
    (found,) = outing_logs.tables_in(table.read_text(f"Call;Banda;Modo;Note\nIK2AAA;2m;FM;{remark}\n"))
    assert outing_logs.from_table(found, "", "")[0].contacts[0].relayed == relayed


@pytest.mark.parametrize(("typed", "walk"), [("1/2 ora", 30), ("3/4 d'ora", 45), ("45' + 45'", None)])
def test_a_fraction_is_read_and_a_sum_is_asked_about(typed, walk):
    assert outing_sheet.read(f"Cammino: {typed}").walk == walk
