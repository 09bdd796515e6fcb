"""The answers are made up, and model-labelled."""

from datetime import UTC, datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot.contests.prizes.reading import prize_choice
from robot.contests.prizes.reading.prize_choice import (
    choice,
    delegate,
    delegate_alone,
    is_out_of_office,
    section,
)
from rules.sections import Section, Sections
from rules.trofei import prize_options

CHOICES = {
    "a": """
        A | a | a) | (a) | A. | A, grazie | A grazie | Opzione A | scelgo la a | Scelgo la A, grazie mille
        | scelgo l'opzione a) | La mia scelta è la A | Risposta: a | vengo a ritirarlo
        | Verrò a ritirare il premio | Verro' io a ritirarlo | Lo ritiro di persona
        | Sarò presente alla premiazione | Ci sarò! | A vengo io
        | Ciao a tutti,\nvengo a ritirarlo.\n73 de IK2ABC | Buongiorno,\n\nA\n\nCordiali saluti\nMario
        | ciao a tutti, scelgo la a | a) Vengo a ritirarlo | Non speditelo, vengo io
        | Scelgo la A, non la C | Non sono interessato alla spedizione, lo ritiro io | I will collect it
        | I'll pick it up myself | Option A please | I choose a | I’ll come to collect it
        | A - ritiro di persona | opzione "A" | Vengo a ritirarlo. A presto! | Vengo io.\nD. Rossi
        | Vengo a ritirarlo. Dove si parcheggia? | Cambio: A | Ci ho ripensato, a | IK2ABC - A
        | Confermo la mia presenza | Provvederò personalmente al ritiro | Ritiro a mano | Vengo volentieri
        | Non vedo l'ora di venire a ritirarlo | Parteciperò alla premiazione | I will attend the ceremony
        | I will come and collect it | Vengo a ritirare il premio alla premiazione del 10 aprile
        | Vi confermo che verrò a ritirare il premio | A) vengo a ritirarlo insieme agli amici
    """,
    "b": """
        B | b) | *B* | la b | Opzione B\nDelego: | delego IK2XYZ | Delego Mario Rossi | B IK2XYZ
        | B: IK2XYZ | Non posso venire, delego IK2XYZ | non posso venire delego IK2XYZ
        | Lo ritira IK2XYZ per me | opz. B | Verrà IK2XYZ a ritirarlo | I delegate DL1XYZ
        | DL1XYZ will collect it for me | B\n73\nA. | Ciao a tutti, B | Delego IK2XYZ a ritirare il premio
        | b) Delego un'altra persona | Grazie!\nB | Non potendo venire delego IK2XYZ | Ritira IK2XYZ
        | Verrà IK2XYZ al posto mio | Incarico IK2XYZ del ritiro | Please give it to DL1XYZ | B. IK2XYZ
        | Il sottoscritto IK2ABC delega IK2XYZ al ritiro del premio | Vi comunico che scelgo l'opzione B
    """,
    "c": """
        Vorrei che mi fosse spedito | Gradirei la spedizione |
        C | opzione c) | OPZIONE C | speditelo | Speditemelo pure, grazie | Attendo la spedizione
        | Potete spedirlo alla mia sezione | Se possibile speditelo
        | Non posso venire a ritirarlo, speditelo | Non vengo. Mandatelo via bureau
        | Preferisco la spedizione | Please ship it | Send it to my section
        | I can't come, please send it by the bureau | C sezione 2001 | c grazie
        | Scelgo la C perché abito lontano | Ho cambiato idea: opzione C
        | Speditelo. Se serve altro scrivetemi | Anzi, C | I'd like it shipped
        | Non ci sarò, quindi spedite il premio in sezione | Non potendo venire vi chiedo di spedirlo
        | Preferisco riceverlo in sezione | Da spedire | Va bene la spedizione | Per me va bene la C
        | Option C is fine | Vada per la C | Opzione c alla sezione di Milano | I want option c
    """,
    "d": """
        D | d) | scelgo la d | non sono interessato | Grazie, ma non sono interessata al premio
        | Non mi interessa | Rinuncio al premio | NON SONO INTERESSATO GRAZIE | I am not interested
        | Not interested, thanks | I don't want the prize | Il premio non mi interessa | Option D
        | Non sono interessato a ricevere il premio | non sono interessato IK2ABC | Non m'interessa
        | d) non mi interessa | Opzione D non sono interessato
    """,
    None: """
        ciao a tutti | Ciao a tutti e grazie a voi | A presto | Grazie a te | A tutti un saluto | OK | no
        | grazie | Lascio la scelta a voi | In risposta a questa mail | Sono d'accordo | D'accordo
        | C'è tempo? | a o b | A oppure C | b/c | B C | opzione b o c | Non scelgo la c | La c no
        | Non vengo a ritirarlo | Non posso venire | non speditelo | Non delego nessuno | Non rinuncio
        | Non mi interessa la spedizione | Forse vengo a ritirarlo | Vengo a ritirarlo se riesco
        | Posso ritirarlo al convegno? | Sono interessato | Vengo io. Se non riesco delego IK2XYZ
        | Cosa significa opzione c? | La spedizione costa troppo | L'anno scorso ho scelto la c
        | Non so ancora, vi faccio sapere | Ho spedito il log ieri | Grazie\n73\nA. | D. Rossi
        | C. Bianchi IK2ABC | Siamo in area B | Abito in via Roma 3/A | c/o ARI Milano
        | Vengo a sapere ora del premio | Vi mando le QSL via bureau | I'd like a plaque | What a surprise
        | I will not collect it | I won't come | Don't ship it | I am not interested in shipping | Maybe B
        | I am interested | Thanks a lot | I take a look tomorrow | A\nPS: anzi no, speditelo
        | A nice prize! | c e un errore | Ci sarò anche al prossimo contest! | I will be there next contest
        | Mandatemelo in PDF | Thanks, I will post it on my website | Non è vero che non sono interessato
        | Con la c arriva solo la placca | La c non mi convince | La d non mi interessa | Escludo la d
        | Vorrei venire a ritirarlo ma non posso | I would like to collect it but I cannot come
        | Chi viene a ritirare deve iscriversi al convegno | Annullate la scelta B
        | L'opzione a per me è impossibile | La c è troppo lenta
        | Il mio amico ha scelto la c | I will come to the next contest | Spiegatemi l'opzione b
        | Vorrei sapere quanto costa l'opzione c | Option A is not possible for me
        | Sono in ferie, rientro il 3/11. Per urgenze delego il collega Rossi
        | a) Vengo a ritirarlo\nb) Delego un'altra persona\nc) Attendo la spedizione\nd) Non sono interessato
        | Sono fuori ufficio fino a lunedì. Per urgenze delego IK2XYZ
        | I am out of office. I'll be there on Monday
        | Il premio lo ritiro tramite IK3TTT | Lo ritirerò presso la mia sezione | Ritirerò il reclamo
        | Passo in sede a ritirarlo | I will collect it from the bureau | Vengo a ritirare quello di IK2XYZ
        | I can't come and collect it | I would have loved to come and collect it | Preferisco ritirarmi
        | Difficilmente verrò a ritirarlo | Nn vengo a ritirarlo | Ditemi dove lo ritiro | dont ship it
        | Nessuno verrà a ritirarlo | Nobody will collect it | Il mio delegato non può venire
        | Delega annullata | Lo ritira la sezione | No need to ship it | Fatemi sapere quando lo spedite
        | Mandatemi per favore il programma | Non ho ricevuto il rapporto, inviatemelo
        | Il convegno non mi interessa | Alla spedizione rinuncio | La placca non mi interessa
        | Purtroppo quest'anno per motivi di lavoro e di famiglia io proprio non\nvengo a ritirarlo
    """,
}
SECTIONS = Sections(
    [
        Section("L01", "2001", "MILANO", ""),
        Section("L26", "2026", "LEGNANO", ""),
        Section("A01", "6701", "L'AQUILA", ""),
        Section("L30", "2030", "S. DONATO MILANESE", ""),
        Section("N01", "3801", "TRENTO", ""),
    ]
)


@pytest.mark.parametrize("option", CHOICES)
def test_answers_as_people_write_them(option):
    answers = [answer.strip() for answer in CHOICES[option].split("|")]
    assert {answer: choice(answer) for answer in answers if choice(answer) != option} == {}


def test_chatty_misspelt_and_misleading_answers():
    lines = Path(__file__).with_name("prize_answers.txt").read_text("utf-8").splitlines()[1:]
    labels = {line[2:].replace("\\n", "\n"): line[0] for line in lines}
    assert {answer: choice(answer, "Ravenna", "IK2AAA") or "-" for answer in labels} == labels


def test_a_prize_is_collected_only_where_the_ceremony_is():
    assert choice("Vengo a Forlì a ritirarlo", "Hotel Marconi, Forlì") == "a"
    assert choice("Vengo a Milano a ritirarlo", "Hotel Marconi, Forlì") is None


def test_an_empty_or_endless_answer_chooses_nothing():
    assert choice("") is None
    assert choice("B\n" + "x" * prize_choice.LONGEST_ANSWER) is None


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("delego IK2XYZ", "IK2XYZ"),
        ("Delego ik2xyz. 73 de IK2ABC", "IK2XYZ"),
        ("delego l'amico Mario Rossi IK2XYZ", "Mario Rossi IK2XYZ"),
        ("Opzione B\nDelego: Anna De Luca", "Anna De Luca"),
        ("delego mario rossi", "Mario Rossi"),
        ("B IK2XYZ", "IK2XYZ"),
        ("delego a ritirare il premio il sig. Paolo Neri", "Paolo Neri"),
        ("Delgo la sig.ra Anna Neri", "Anna Neri"),
        ("Ciao IV3AAA, delego Mario Rossi", "Mario Rossi"),
        ("Ciao delego IK2XYZ, grazie", "IK2XYZ"),
        ("B\nIK2XYZ", "IK2XYZ"),
        ("b) Delego un'altra persona\n\nik2xyz", "IK2XYZ"),
        ("B\nIK2ABC", ""),
        ("B 73\nIK2OPR", ""),
        ("Io IK2ABC delego IK2XYZ", "IK2XYZ"),
        ("DL1XYZ will collect it for me", "DL1XYZ"),
        ("Verrà Mario Rossi a ritirarlo", "Mario Rossi"),
        ("B", ""),
        ("B, Mario", ""),
        ("B grazie 73 de IK2OPR", ""),
        ("B\nMario IK2ABC/4", ""),
        ("Delego un amico della sezione di Milano", ""),
        ("b) Delego un'altra persona", ""),
        ("Delego IK2XYZ e IK2XXX", ""),
    ],
)
def test_the_delegate_is_never_the_signature(text, named):
    assert delegate(text, "IK2ABC") == named


def test_a_call_below_a_sections_answer_is_its_signature():
    assert delegate("B\nIK2OPR", "IQ2MI") == delegate("B\nIK2OPR", "2001") == ""


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("IK2XYZ", "IK2XYZ"),
        ("Ciao,\nMario Rossi\n73", "Mario Rossi"),
        ("Mario IK2XYZ, grazie", "IK2XYZ"),
        ("Scusate, ho dimenticato: è IK2XYZ", "IK2XYZ"),
        ("Gentile Manager,\nMario Rossi", "Mario Rossi"),
        ("Ciao Sandro IV3AAA\nIK2XYZ", "IK2XYZ"),
        ("Buona Giornata", ""),
        ("Grazie\n73 de IK2OPR", ""),
        ("Mario IK2ABC", ""),
        ("non IK2XYZ", ""),
        ("forse IK2XYZ", ""),
        ("ci penso", ""),
        ("Grazie Mille", ""),
    ],
)
def test_the_delegate_when_asked_for(text, named):
    assert delegate_alone(prize_choice.first_line(text), "IK2ABC") == named


@pytest.mark.parametrize(
    ("text", "asked", "code"),
    [
        ("C, sezione 2001", False, "2001"),
        ("Speditelo alla sezione ARI di Trento, grazie", False, "3801"),
        ("Opzione C\nSezione: L'Aquila", False, "6701"),
        ("c) sez. N01", False, "3801"),
        ("Speditelo entro il 2026", False, ""),
        ("Speditelo alla mia sezione", False, ""),
        ("sezione 9999", False, ""),
        ("Sono della sezione di Legnano (MI), grazie", False, "2026"),
        ("sezione di S. Donato Milanese 73", False, "2030"),
        ("3801", True, "3801"),
        ("Milano grazie", True, "2001"),
        ("non Milano", True, ""),
        ("Milano, Trento", True, ""),
    ],
)
def test_the_section(text, asked, code):
    assert section(text, SECTIONS, asked=asked) == code


def test_out_of_office_is_told_from_a_winner_on_holiday():
    assert is_out_of_office("Sono fuori ufficio fino a lunedì, risponderò al mio rientro.")
    assert is_out_of_office("Automatic reply: I am away until 3 November")
    assert not is_out_of_office("Sono in ferie fino a lunedì, speditelo")
    assert is_out_of_office("Thank you for your email. I am on holiday and will reply when I return.")
    assert not is_out_of_office("Sono in ferie fino a lunedì, il premio lo prende mio fratello")
    assert not is_out_of_office("ciao a tutti")


def test_a_request_of_17_october_can_be_answered_through_1_november():
    sent = datetime(2026, 10, 17, 23, 30, tzinfo=UTC)
    assert prize_options.last_moment(sent, 15) == datetime(2026, 11, 1, 23, 59, 59, tzinfo=UTC)


@given(st.text(max_size=60), st.text(max_size=60))
def test_the_whole_list_is_never_a_choice(before, after):
    text = f"{before}\n.\na) ritiro\nb) delego\nc) spedizione\nd) rinuncio\n{after}"
    assert choice(text) is None
    assert "\n" not in delegate(text, "IK2ABC")
