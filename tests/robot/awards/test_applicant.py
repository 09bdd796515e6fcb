import pytest

from robot.awards import applicant, sasc_form
from rules.awards.claims import Claim
from storage.awards import Applicant
from tests.support.awards import ARI90, ASC

FORM_3 = """MODULO DI RICHIESTA DI ASC AWARD
Il sottoscritto Niccolò D'Angelo   Nominativo IK2ABC
L'attribuzione dell'ASC Award BASE (tutte le bande – tutti i modi)
L'attribuzione dell'ASC Award con ENDORSEMENT {}
Allega un estratto log (ASC/SASC in ordine alfabetico – Call – Data – Ora – Banda – Modo)"""


def find(*texts, code="A01"):
    return applicant.find([ASC, ARI90], texts, [Claim(1, code=code, call="IQ6VP")], Applicant())


@pytest.mark.parametrize(
    ("texts", "code", "award"),
    [
        (["Richiesta diploma ARI 90 Anni DL1ABC"], "A01", "ari90"),
        (["ari90"], "", "ari90"),
        (["Nuovo Diploma delle Sezioni"], "L90ARI", "asc"),
        (["domanda", "Chiedo l'ASC Award"], "", "asc"),
        (["domanda", "73 de IK2ABC (ASC-L01)"], "L90ARI", "ari90"),
        (["ARI 90 anni, valido anche per ASC"], "L90ARI", "ari90"),
        (["domanda"], "A01", "asc"),
        (["domanda"], "", ""),
    ],
)
def test_the_award(texts, code, award):
    assert find(*texts, code=code).award == award


@pytest.mark.parametrize(
    ("texts", "call", "name"),
    [
        (["ASC Award IK2ABC"], "IK2ABC", ""),
        (["Richiesta Diploma ASC-100 ik2abc"], "IK2ABC", ""),
        (["ARI 90 Anni L90ARI DL1ABC Jürgen von Müller"], "DL1ABC", "Jürgen von Müller"),
        (["ASC", "Caro IK2UVR,\nallego la lista.\n73 de Mario De Rossi, IK2ABC"], "IK2ABC", "Mario De Rossi"),
        (["ASC", "Ho collegato IQ6VP. Mi chiamo Anna Bianchi\nIZ1XYZ"], "IZ1XYZ", "Anna Bianchi"),
        (["ASC", "Nominativo: iz1xyz\nNome: Žiga\nCognome: Kovač"], "IZ1XYZ", "Žiga Kovač"),
        (["ASC", "Grazie Mille", "GCR list of OK1ABC - Jiří Dvořák"], "OK1ABC", "Jiří Dvořák"),
        (["ASC", "Cordiali saluti\nMario De Rossi\nIZ1AAA"], "IZ1AAA", "Mario De Rossi"),
        (["ASC", "Ecco la lista.\n\nAnna Neri\nIZ1AAA\nBusto Arsizio"], "IZ1AAA", "Anna Neri"),
        (["ASC IZ1AAA", "Grazie e 73, Luca Neri"], "IZ1AAA", "Luca Neri"),
        (["ASC DL1ABC", "Best regards,\n\nHans Müller"], "DL1ABC", "Hans Müller"),
        (["ASC", "73\nBuon Natale\nIZ1AAA\nVia Roma 12"], "IZ1AAA", ""),
        (["ASC Award SWL I5-123/FI"], "I5-123/FI", ""),
        (["ASC", FORM_3.format("____")], "IK2ABC", "Niccolò D'Angelo"),
        (["ASC", "Caro Pier Luigi IK2UVR,\nallego la lista."], "", ""),
        (["ASC", "Buongiorno IK2UVR,\nallego la lista.\nAnna Neri IZ1AAA"], "IZ1AAA", "Anna Neri"),
        (["ASC", "Ciao sono IZ1AAA"], "IZ1AAA", ""),
        (["ASC", "per IK2ABC o IK2XYZ"], "", ""),
        (["ASC", "scrivete a ik2uvr@example.org"], "", ""),
    ],
)
def test_the_call_and_the_name(texts, call, name):
    assert (find(*texts).call, find(*texts).name) == (call, name)


@pytest.mark.parametrize(
    ("texts", "endorsement"),
    [
        (["ASC Award IK2ABC"], ""),
        (["ASC Award CW IK2ABC"], "cw"),
        (["ASC Award IK2ABC endorsement fonia"], "phone"),
        (["ASC-100 40 metri"], "40m"),
        (["ASC 144 MHz"], "2m"),
        (["ASC", "Endorsement: 20"], "20m"),
        (["ASC", "Endorsement: nessuno"], ""),
        (["ASC", "Vorrei l'endorsement digitale."], "digital"),
        (["ASC", "", "ASC Award satellite"], "satellite"),
        (["ASC", "Opero quasi solo in CW, con un dipolo a 10 m.\nLog4OM version: 2.3"], ""),
        (["ASC", "Chiedo l'ASC Award con QSO in SSB e CW"], ""),
        (["ASC", FORM_3.format("____")], ""),
        (["ASC", FORM_3.format("__CW__")], "cw"),
        (["ASC Award 70cm"], None),
        (["ASC Award CW 40m"], None),
        (["ASC Award endorsement"], None),
        (["ARI 90 Anni CW"], ""),
    ],
)
def test_the_endorsement(texts, endorsement):
    assert find(*texts).endorsement == endorsement


def test_allegato_1_in_its_own_words():
    text = """MODULO DI RICHIESTA DI ASC SPECIALE (SASC) per SEZIONI e GRUPPI
Il sottoscritto Mario Rossi Nominativo: IK4ABC
Presidente della Sezione A.R.I. di Parma o del Gruppo: _____
*L'attribuzione dell'ASC Speciale: SASC - E200GV
Per il periodo dal 01/10/2027 al 31/10/2027
Per attività radio inerenti alla manifestazione/evento: Festival Verdi
Al nominativo di Sezione/Gruppo (IQ): IQ4AD"""
    assert sasc_form.read([text], "") == {
        **{"name": "Mario Rossi", "applicant": "IK4ABC", "section": "Parma", "code": "E200GV"},
        **{"first": "01/10/2027", "last": "31/10/2027", "event": "Festival Verdi", "call": "IQ4AD"},
    }


def test_allegato_2_in_its_own_words():
    text = """Il sottoscritto Anna Bianchi Nominativo IZ1XYZ
Iscritto alla Sezione A.R.I. di Torino
L'attribuzione dell'ASC Speciale: SASC- _____ al Nominativo * IA0/IZ1XYZ
Per il periodo dal 1 novembre 2027 al 28 febbraio 2028
Per attività radio inerenti alla propria partecipazione a: spedizione in Antartide"""
    assert sasc_form.read([text], "") == {
        **{"name": "Anna Bianchi", "applicant": "IZ1XYZ", "section": "Torino", "call": "IA0/IZ1XYZ"},
        **{"first": "1 novembre 2027", "last": "28 febbraio 2028", "event": "spedizione in Antartide"},
    }


@pytest.mark.parametrize(
    ("period", "first"),
    [
        ("dal 1° al 30 settembre 2027", "01/09/2027"),
        ("dal 15 agosto al 30 settembre 2027", "15/08/2027"),
        ("dal 15/8 al 30/9/2027", "15/08/2027"),
        ("dal 20 dicembre al 6 gennaio 2028", "20/12/2027"),
        ("dal 20 al 6 gennaio 2028", "20"),
    ],
)
def test_a_period_names_its_month_or_year_once(period, first):
    assert sasc_form.read([f"Periodo: {period}"], "")["first"] == first
