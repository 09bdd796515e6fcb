from datetime import date

import pytest

from robot.readers import table
from tests.support import sheets

FIELDS = {
    "team": ["gruppo", "team"],
    "date": ["data", "date"],
    "place": ["località"],
    "locator": ["locatore"],
    "altitude": ["quota"],
    "walk": ["cammino", "tempo di cammino"],
    "contest": ["contest"],
    "2m": ["QRB 2m"],
}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("QUOTA : 2.098 m\nlocalita': Cima Palon", {"altitude": "2.098 m", "place": "Cima Palon"}),
        ("Gruppo/Team = Stambecchi\nQuota (m s.l.m.): 2098", {"team": "Stambecchi", "altitude": "2098"}),
        ("- *Tempo di cammino:* 1:30\n2) QRB 2m: 312", {"walk": "1:30", "2m": "312"}),
        (
            "Data: 12/07/2026, Locatore: JN56NB - Quota: 9",
            {"date": "12/07/2026", "locator": "JN56NB", "altitude": "9"},
        ),
        ("Quota 2098 m\nContest no\nCammino 1:30", {"altitude": "2098 m", "contest": "no", "walk": "1:30"}),
        ("Località   Cima Palon", {"place": "Cima Palon"}),
        ("Gruppo: Team", {"team": "Team"}),
        ("Data la pioggia siamo scesi presto.\nGruppo:\nQuota: ______", {}),
        ("> Quota: 1000\nQuota: 2098\nQuota: 3000", {"altitude": "2098"}),
        ("Quota 1000\nQuota: 2098", {"altitude": "2098"}),
        ("Data\tOra\tCall\tBanda\nData  Ora  Call\nData Ora", {}),
        ("Gruppo\t\tLocatore\tJN56NB", {"locator": "JN56NB"}),
        ("Gruppo:\t\tTelefono:\t123\nQuota\t\t(in metri)", {}),
        ("Gruppo: Stambecchi    Telefono: 123", {"team": "Stambecchi"}),
    ],
)
def test_labelled_text(text, expected):
    assert table.read_form(text, FIELDS) == expected


@pytest.mark.parametrize("kind", ["xlsx", "csv", "docx"])
def test_labelled_cells(kind):
    rows = [["Gruppo", "Stambecchi", "Data:", date(2026, 7, 12)], ["Quota", None, 2098], ["Contest: sì"]]
    form = table.read_form(table.read(sheets.FORMATS[kind](rows, title=["Scheda tecnica"])), FIELDS)
    assert table.parse_date(form.pop("date")) == date(2026, 7, 12)
    assert form == {"team": "Stambecchi", "altitude": "2098", "contest": "sì"}


def test_commas_in_a_text_form_are_no_separators():
    document = table.read(b"Gruppo: Uno, due e tre\nLocalita: Palon, Trento\n")
    assert table.read_form(document, FIELDS) == {"team": "Uno, due e tre", "place": "Palon, Trento"}
