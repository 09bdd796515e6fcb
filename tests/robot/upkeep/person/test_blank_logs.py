import textwrap

import pytest

from robot.readers import swl, trofei
from robot.readers.errors import Unreadable
from robot.upkeep.person import blank_logs, details
from robot.upkeep.person.details import Details
from rules import addresses
from rules.trofei import header
from tests.support import sheets, traces
from tests.support.edi import edi
from tests.support.every_desk import HEADER, NAME, THEIRS

EDI = edi(**HEADER).replace(b"[Remarks]", b"[Remarks]\r\nsciatica") + b"[END; Ermenegildo]\r\nZappalorto\r\n"
ADIF = (
    f"Log di {NAME}\n<PROGRAMID:10>Zappalorto <EOH>\n\n"
    "<CALL:6>DL1AAA <QSO_DATE:8>20260905 <TIME_ON:6>140030\n<BAND:2>2m <MODE:3>SSB <RST_RCVD:2>59\n"
    f"<MY_NAME:22>{NAME} <COMMENT:8>sciatica <STATION_CALLSIGN:6>IK2ABC <GRIDSQUARE:6>JO42LT <EOR>\n"
    "<CALL:6>DL2BBB <QSO_DATE:8>20260905 <FREQ:5>432.2 <MODE:2>CW <EOR><CALL:6>DL3CCC <BAND:2>2m <EOR>\n"
).encode()
CABRILLO = (
    f"START-OF-LOG: 3.0\nCALLSIGN: IK2ABC\nNAME: {NAME}\nADDRESS: Vicolo dei Ranocchi 17\nADDRESS: Trepalle\n"
    "EMAIL: ezappa@example.org\nOPERATORS: IK2ABC Ermenegildo\nSOAPBOX: sciatica\n"
    "QSO: 144 PH 2026-09-05 1400 IK2ABC 59 001 JO65FR DL1AAA 59 001 JO42LT\nEND-OF-LOG:\n"
).encode()
HEADINGS = ["Data", "Ora", "Banda", "Modo", "Ascoltata", "Rapporto", "Locatore", "Corrispondente", "Note"]
HEARINGS = [
    ["5/9/26", "14.05", 144, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY", "sciatica"],
    ["5/9/26", "14.07", 432, "CW", "DL9ZZZ", 599, "", "DL7XXX", ""],
    ["5/9/26", "boh", 144, "SSB", "DL6WWW", "", "JN46AG", "DL8YYY", ""],
    ["6/9/26", "00.00", 10368, "FM", "DL5VVV/P", 55, "JN46AG", "DL8YYY", ""],
]


def blanked(data):
    known = Details()
    for log in trofei.read(data):
        known |= details.of_log(log)
    return blank_logs.station_file(data, lambda _: True, known)


def words_in(data):
    everything = b"".join(traces.layers(data)).lower()
    return [word for word in THEIRS if word.lower().encode() in everything]


def scored(data):
    """What the rules look at."""
    return [
        (
            [(qso.line, qso.time, qso.call, qso.band, qso.report, qso.locator) for qso in log.qsos],
            (log.call, log.locator, header.operators(log), header.claimed_score(log)),
            [log.field(key) for key in ("PSect", "PClub", "TDate", "SPowe")],
            [bool(log.field("RCall")), bool(log.field("SAnte")), bool(addresses.parse(log.field("RHBBS")))],
        )
        for log in trofei.read(data)
    ]


@pytest.mark.parametrize(
    "data",
    [
        *(EDI, ADIF, CABRILLO, EDI + ADIF + CABRILLO),
        EDI.decode().encode("utf-16"),
        EDI.replace(b"\r\n", b"\r"),
        f"Ciao, sono {NAME}\n\n> ".encode() + EDI.replace(b"\r\n", b"\n> "),
        edi(**HEADER).rstrip() + edi(**HEADER, PBand="432 MHz"),
        EDI.replace(b"[REG1TEST;1]\r\n", b""),
        edi([], **HEADER),
        EDI.replace(b"\r\n", b" "),
        textwrap.fill(EDI.decode().replace("\r\n", " "), 72, break_on_hyphens=False).encode(),
        "\n".join(piece for line in EDI.decode().splitlines() for piece in textwrap.wrap(line, 40)).encode(),
        edi(**HEADER | {"RHBBS": "ezappa at example.org", "RCall": "Ermenegildo"}),
    ],
    ids=lambda data: str(len(data)),
)
def test_a_log_keeps_its_lines_and_loses_its_person(data):
    result = blanked(data)
    assert scored(result) == scored(data) != []
    assert (bool(words_in(data.replace(b"\0", b""))), words_in(result)) == (True, [])
    assert scored(blanked(result)) == scored(data)


def test_every_real_log_can_be_blanked(samples):
    count = 0
    for path in filter(lambda path: path.is_file() and path.stat().st_size < 20_000, samples.rglob("*")):
        try:
            before = scored(path.read_bytes())
        except Unreadable:
            continue
        if before:
            assert scored(blanked(path.read_bytes())) == before, path
            count += 1
    assert count > 20


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_a_listener_s_sheet_keeps_its_hearings_on_their_rows(form):
    def heard(data):
        logs = swl.read(data, ["SWL"])
        return [
            (q.line, q.time, q.band, q.call, q.locator, q.extra["CORRESPONDENT"])
            for g in logs
            for q in g.qsos
        ]

    data = sheets.FORMATS[form]([HEADINGS, *HEARINGS], title=["SWL I2-777/MI", NAME])
    result, before = blank_logs.listener_file(data), heard(data)
    assert (heard(result), len(before)) == (before, 4)
    assert words_in(result) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Sig. ZAPPALORTO Ermenegildo, tel. 333.555.0123", "Sig. IK2ABC, tel. (erased)"),
        ("mailto:EZAPPA%40example.org.", "mailto:(erased)."),
        ("vicolo dei Ranocchi, 17", "(erased)"),
        *(
            (text, text)
            for text in (
                "dezappa@example.org",
                "ezappa@example.org.uk",
                "Ermenegildo",
                "Vicolo dei Ranocchi 170",
            )
        ),
    ],
)
def test_details_are_recognised_however_they_are_written_and_no_others(text, expected):
    known = details.of_fields(
        {key.lower(): value for key, value in HEADER.items()} | {"email": "ezappa@example.org"}
    )
    assert known.replaced(text, "IK2ABC") == expected
