import email.policy
import textwrap
from datetime import UTC, datetime
from email.headerregistry import Address
from email.message import EmailMessage

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot.inbound.mail import Mail
from robot.inbound.reply import assent, is_thanks, without_echo, written
from robot.inbound.unpack import unpack
from robot.outbound import compose
from robot.wording.templates import Templates
from tests.support import wrappings as w
from tests.support.edi import edi
from tests.support.shapes import NEED_OUR_TEXT, REPLY_STYLES

OPTION = "b) delego un altro socio a ritirare il premio alla cerimonia"
MAIN = f"""Ciao IK2ABC,

il tuo log non è stato accettato: nell'intestazione manca la potenza, che il regolamento richiede a tutti.

Nominativo   Banda     QSO
IK2ABC       144 MHz   52

Rispondi con queste righe, oppure solo con
OK

SPowe=100
SAnte=Yagi 9 elementi

a) ritiro il premio
{OPTION}
d) non sono interessato
"""
FOOTER = "Robot ARI. Per le istruzioni scrivi AIUTO a trofei_vuhf@example.org\nRif. ARI-7K3M9QX2B4TD8FHW\n"
OURS = f"{MAIN}\n-- \n{FOOTER}"
OURS_HTML = f"""<html><body><p>Ciao IK2ABC,</p><p>il tuo log <b>non è stato accettato</b>: nell'intestazione
manca la potenza, che il regolamento richiede a tutti.</p><table><tr><th>Nominativo<td>IK2ABC<tr><th>Banda
<td>144 MHz<tr><th>QSO<td>52</table><p>Rispondi con queste righe, oppure solo con</p><p>OK</p>
<pre>SPowe=100\nSAnte=Yagi 9 elementi</pre><ul><li><a href="mailto:a@example.org">a) ritiro il premio</a>
<li>{OPTION}<li>d) non sono interessato</ul><hr><p>{FOOTER}</p></body></html>"""


@pytest.fixture(scope="module")
def robots_mail():
    mail = EmailMessage()
    mail["From"], mail["To"] = "Robot ARI <trofei_vuhf@example.org>", "ik2abc@example.org"
    mail["Subject"], mail["Message-ID"] = "Log non accettato", "<ARI-7K3M9QX2B4TD8FHW@example.org>"
    mail.set_content(OURS)
    mail.add_alternative(OURS_HTML, subtype="html")
    return mail


RECORDS = [f"260905;14{minute:02};IK1XYZ;1;59;0{minute:02};59;004;;JN35TB;132;;;;" for minute in range(12)]
MENDED_LOG = "\n".join(["[REG1TEST;1]", "SPowe=100", "[QSORecords;12]", *RECORDS])
ERROR_REPORT = """Subject: Log non accettato
Ciao IK2ABC,

! Il tuo log non è stato accettato.

: Banda | 144 MHz
: QSO | 12

# Che cosa correggere
{% for record in records %}
- Il locatore di questa riga non è valido: correggilo.
> {{ record }}
{% endfor %}

| Riga | Problema
| 7 | manca la potenza

@ Accetto | mailto:trofei_vuhf@example.org?body=OK
@ Classifica | https://example.org/2026-09

> SPowe=100
"""


@pytest.fixture(scope="module")
def error_report(tmp_path_factory):
    """Laid out by the robot's own markup, with its real footer."""
    home = tmp_path_factory.mktemp("home")
    (home / "mailtemplates").mkdir()
    (home / "mailtemplates" / "report.it.j2").write_text(ERROR_REPORT)
    raw = compose.build(
        Templates(home).render("report", "it", {"records": RECORDS[::2], "desk": "trofei"}),
        sender=Address("Robot ARI", addr_spec="trofei_vuhf@example.org"),
        recipient="ik2abc@example.org",
        reference=compose.new_reference(),
        date=datetime(2026, 9, 7, tzinfo=UTC),
        headers={},
    )
    return email.message_from_bytes(raw, policy=email.policy.default)


@pytest.mark.parametrize("style", REPLY_STYLES)
def test_the_answer_and_nothing_else_is_read_in_every_style(style, robots_mail):
    for answer in ("OK", "SPowe=100\nSAnte=Yagi 9 elementi", OPTION):
        mail = unpack(REPLY_STYLES[style](answer, robots_mail).as_bytes())
        assert without_echo(mail, OURS) == answer
        if style not in NEED_OUR_TEXT:
            assert mail.written == answer
        elif not style.startswith("bare"):
            assert mail.written == ""
    assert (mail.sender, mail.references) == ("ik2abc@example.org", (robots_mail["Message-ID"],))


ATTRIBUTION = "Il giorno lun 7 set 2026 alle ore 10:00 Robot ARI <trofei_vuhf@example.org> ha scritto:"
OUTLOOK = "Da: Robot <trofei_vuhf@example.org>\nInviato: lunedì 7 settembre 2026 10:00\nOggetto: Log\n\n"


def marked(text):
    return textwrap.indent(text, "> ", lambda line: True)


@pytest.mark.parametrize("width", range(30, 90, 3))
def test_an_attribution_wrapped_anywhere(width):
    attribution = textwrap.fill(ATTRIBUTION, width)
    assert written(f"Il locatore è JN45OL\n{attribution}\n\n{marked(OURS)}") == "Il locatore è JN45OL"


@pytest.mark.parametrize(
    "opening",
    [
        "2026-09-07 10:00 GMT+02:00 Robot <trofei_vuhf@example.org>:",
        "Am 07.09.2026 um 10:00 schrieb Robot ARI:",
        "Robot ARI ha scritto:",
        "Robot ARI ha scritto il 07/09/2026 alle 10:00:",
        "Robot ARI wrote on 07/09/2026 10:00:",
        "Inviato da Libero Mail lunedì, 07 settembre 2026, 10:00AM +02:00 da trofei_vuhf@example.org:",
        "----Messaggio originale----\nDa: trofei_vuhf@example.org\nData: 07/09/2026\nOgg: Log",
        "------ Messaggio Originale ------",
        "*Da:* Robot ARI\n*Inviato:* lunedì\n*A:* Operatore",
        "Da: Robot ARI\n\nInviato: lunedì",
        "________________________________\nLähettäjä: Robot <trofei_vuhf@example.org>",
    ],
)
@pytest.mark.parametrize("quote", [OURS, marked(OURS)], ids=["unmarked", "marked"])
def test_other_ways_to_open_a_quote(opening, quote):
    assert written(f"B\n\n{opening}\n\n{quote}") == "B"


@pytest.mark.parametrize(
    "text",
    [
        "Gruppo: Stambecchi\nData: 12/07/2026\nLocatore: JN56NB\nQRB 2m: 312",
        "Da: Cima Palon\nData: 12/07/2026\nLocatore: JN56NB",
        "Il 7 settembre 2026 ho inviato il log.\nLa correzione è questa:\nSPowe=100",
        "Inviato da IK2ABC per conto della sezione",
        "Inviato da un amico con la sua mail, va bene?",
    ],
)
def test_typed_text_that_resembles_an_attribution_stays(text):
    assert written(text) == text


def test_answers_between_marked_quotes():
    text = f"{ATTRIBUTION}\n> manca la potenza\nSPowe=100\n> manca l'antenna\n\nSAnte=Yagi\n-- \nOperatore"
    assert written(text).split() == ["SPowe=100", "SAnte=Yagi"]


def test_an_answer_below_the_quote_survives_a_signature_above_it():
    assert written(f"\n-- \nOperatore\n\n{ATTRIBUTION}\n{marked(OURS)}\nOK") == "OK"


def test_a_clear_signed_answer():
    signature = "-----BEGIN PGP SIGNATURE-----\n\niQEz\n-----END PGP SIGNATURE-----"
    assert written(f"-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\nOK\n{signature}") == "OK"


def typed(body):
    return without_echo(Mail(body=body), OURS)


def test_the_end_of_a_quoted_line_that_was_wrapped_again_is_no_answer():
    quote = "\n".join(textwrap.fill(line, 70) for line in marked(OURS).splitlines())
    assert "\npotenza, che" in quote
    assert written(f"B\n\n{quote}") == typed(f"B\n\n{quote}") == "B"


@pytest.mark.parametrize("opening", ["", OUTLOOK], ids=["unannounced", "outlook"])
@pytest.mark.parametrize(
    "quote",
    [
        OURS,
        MAIN,
        OURS.replace("\n", "\n\n"),
        OURS.replace("-- \n", ""),
        OURS.replace("è", "Ã¨"),
        OURS.replace("example.org", "example.org<mailto:trofei_vuhf@example.org>"),
        OURS.replace("a) ritiro", "  *   [x]<mailto:a@example.org?subject=A> a) ritiro"),
        "\n".join(textwrap.fill(line, 25) for line in OURS.splitlines()),
        textwrap.fill(OURS, 72),
        " ".join(OURS.split()),
        textwrap.indent(OURS, "| "),
    ],
    ids=lambda quote: str(len(quote)),
)
def test_our_text_never_comes_back_however_it_was_quoted(opening, quote):
    assert typed(f"{opening}{quote}") == ""
    assert typed(f"SPowe=100\n{opening}{quote}") == "SPowe=100"
    assert typed(f"{opening}{quote}\nSPowe=100") == "SPowe=100"
    assert typed(f"A\n{opening}{quote}\nd) non sono interessato") == "A\n\nd) non sono interessato"


@pytest.mark.parametrize("opening", ["", OUTLOOK], ids=["unannounced", "outlook"])
def test_a_quote_cut_short_anywhere_gives_nothing_of_ours(opening):
    lines = OURS.splitlines()
    for end in set(range(3, len(lines))) - {lines.index("-- ") + 1}:
        assert typed(opening + "\n".join(lines[:end]) + "\n\nSPowe=50") == "SPowe=50"
    for start in range(len(lines) - 1):
        assert typed(f"SPowe=50\n\n{opening}" + "\n".join(lines[start:])) == "SPowe=50"


@pytest.mark.parametrize("answer", ["OK", "SPowe=100", "SPowe=100\nSAnte=Yagi 9 elementi", OPTION])
def test_a_copied_line_with_no_quote_at_all(answer):
    assert typed(answer) == answer


@pytest.mark.parametrize("style", [style for style in REPLY_STYLES if "-it-" in style])
def test_a_mended_log_in_a_reply_to_a_real_mail_comes_whole(style, error_report):
    ours = error_report.get_body(("plain",)).get_content()
    for answer in (MENDED_LOG, "SPowe=100"):
        assert without_echo(unpack(REPLY_STYLES[style](answer, error_report).as_bytes()), ours) == answer


def test_the_quote_of_another_mail_is_no_answer():
    assert typed(f"B\n\n{OUTLOOK}Un altro testo, che non conosciamo.\nSPowe=5") == "B"


def test_another_mail_with_our_footer_is_no_answer():
    other = f"Ciao IK2ABC,\nabbiamo ricevuto tutto.\nOK\n-- \n{FOOTER.replace('7K3M9QX2B4', 'ZZZZZZZZZZ')}"
    assert typed(f"B\n\n{OUTLOOK}{other}") == "B"


def test_an_earlier_answer_in_the_thread_is_no_answer():
    assert typed(f"B\n\n{OUTLOOK}A\n\n{OUTLOOK}{OURS}\nC") == "B"


def test_html_tells_the_quote_when_the_plain_text_does_not():
    page = w.text(f"<div>B</div><blockquote>{OURS_HTML}</blockquote>", "html")
    assert unpack(w.mail(w.multipart(w.text(f"B\n{OURS}"), page, subtype="alternative"))).written == "B"


def test_html_keeps_the_lines_that_a_phone_ran_together_in_the_plain_text():
    opening = "-------- Messaggio originale --------"
    plain = w.text(f"SPowe=100SAnte=Yagi\n{opening}Da: trofei_vuhf@example.org")
    page = w.text(f"<div>SPowe=100</div><div>SAnte=Yagi</div><div>{opening}</div><div>Da: x</div>", "html")
    assert unpack(w.mail(w.multipart(plain, page, subtype="alternative"))).written == "SPowe=100\nSAnte=Yagi"


@given(
    st.lists(st.sampled_from([*OURS.splitlines(), *OUTLOOK.splitlines(), ATTRIBUTION, "> citato", "_" * 32]))
)
def test_a_marked_line_is_never_taken(lines):
    text = "\n".join(lines)
    assert "citato" not in written(text) + typed(text)


@pytest.mark.parametrize(
    "answer",
    [
        "OK",
        "ok grazie",
        "O.K.",
        "Sì",
        "si'",
        "Sì, confermo!",
        "va bene",
        "Tutto ok 👍",
        "yes",
        "Confirm",
        "Buongiorno,\nconfermo.\n\nCordiali saluti\nMario Rossi",
        "ok\n73 de IK2ABC/P",
        "OK grazie, Mario",
        "Ok\n\nEvaristo IK2ABC",
        "OK\n73\nEvaristo",
        "Hello,\nyes please.\nThanks, John OK1ABC",
    ],
)
def test_a_plain_yes(answer):
    assert assent(answer) is True


@pytest.mark.parametrize(
    "answer",
    [
        "NO",
        "no grazie",
        "annulla",
        "Non sono stato io!",
        "No, non confermo\n73 Mario",
        "undo",
        "Cancel, please",
    ],
)
def test_a_plain_no(answer):
    assert assent(answer) is False


@pytest.mark.parametrize(
    "answer",
    [
        "",
        "grazie",
        "73 de OK1ABC",
        "ok ma la potenza è 50",
        "ok?",
        "Va bene così?",
        "OK\nSPowe=50",
        "ok 50",
        "OK JN45OL",
        "sì e no",
        "non ok",
        "not ok",
        "no problem",
        "Ok\nAspetta",
        "OK\nRitiratelo",
        "Ciao, Non Confermate",
        "si è rotto",
        "ok 👎",
        "non annullare",
        "Sì, annulla",
    ],
)
def test_anything_else_is_neither(answer):
    assert assent(answer) is None


@pytest.mark.parametrize(
    ("answer", "meaning"),
    [
        ("OK\nZoltan", True),
        ("ok\nmario rossi", True),
        (
            "OK\n\nMario Rossi IK2ABC\nVia Roma 1, 20100 Milano\nTel. +39 333 0000000\nwww.example.org/?a=1",
            True,
        ),
        ("OK\n\nQuesta e-mail è stata controllata per individuare virus con Avast antivirus.", True),
        ("OK\n\nLe informazioni contenute in questo messaggio sono riservate. Se non siete voi...", True),
        ("OK\n\nVon meinem iPhone gesendet", True),
        ("Ok, va bene così, scusate l'errore 👍🏻", True),
        ("OK per le correzioni", True),
        ("Sì, confermo, è mio", True),
        ("Confermo il log, l'ho inviato io", True),
        ("Yes, it is mine", True),
        ("Non è il mio log", False),
        ("No, non l'ho inviato io\nZoltan", False),
        ("Non ne so nulla", False),
        ("No, è mio", None),
        ("OK\nMario\nPS Categoria LP", None),
        ("OK\nMario\nil locatore però è JN45OM", None),
        ("OK\nAnnullatelo", None),
        ("OK\nJN45OM", None),
        ("OK\nMario?", None),
        ("OK\nNo", None),
    ],
)
def test_answers_as_people_word_and_sign_them(answer, meaning):
    assert assent(written(answer)) is meaning


def test_thanks_are_told_from_a_question():
    assert is_thanks("Grazie mille, 73\nMario IK2ABC")
    assert not any(map(is_thanks, ["", "Mario", "OK grazie", "Grazie, quando esce la classifica"]))


def test_a_very_long_reply_keeps_all_that_was_typed_and_none_of_the_quote():
    typed = [f"260905;1402;IK1AAA;1;59;{number};59;004;;JN35TB;130;;;;" for number in range(6000)]
    body = "\n".join([*typed, "> SPowe=100"])
    mail = unpack(w.mail(w.text(body), "a@example.org", "b@example.org"))
    assert without_echo(mail, MAIN).splitlines() == typed


def wrapped_across_line_ends(text, width):
    """As Tiscali's webmail does it: its count of columns does not start again on a new line."""
    pieces = [[]]
    for word in text.split(" "):
        if len(" ".join([*pieces[-1], word])) > width:
            pieces.append([])
        pieces[-1].append(word)
    return "\n".join(" ".join(piece) for piece in pieces)


@pytest.mark.parametrize("answer", ["", "SPowe=80"])
def test_a_quote_broken_anywhere_is_never_the_answer(office, answer):
    [report] = office.send("ik2abc@example.org", files={"log.edi": edi(SPowe="100W", SAnte="")})
    quote = "".join(f"> {line}\n" for line in report.text.splitlines())
    for width in range(50, 80):
        body = f"{answer}\n\nIl 07.09.2026 12:00 Robot ha scritto:\n\n"
        assert without_echo(Mail(body=body + wrapped_across_line_ends(quote, width)), report.text) == answer


@pytest.mark.parametrize(
    "added",
    [
        "V pon., 7. sep. 2026 ob 12:00 je oseba Robot <\nrobot@example.org> napisala:\n\n> NO",
        "Robot <robot@example.org> ezt írta (időpont: 2026. szept. 7., H,\n12:00):\n\n> NO",
        "Gesendet: Montag, 07. September 2026\nVon: Robot <robot@example.org>\nBetreff: Log\n\nNO",
        "> NO\n\n\nTanti giga a 5€ al mese, solo per te http://tisca.li/offerta",
        "\u2063Ottieni BlueMail per Android \u200b",
        "Inviato con l'email sicura Proton Mail.",
    ],
)
def test_what_other_programs_add_does_not_spoil_an_ok(added):
    assert assent(unpack(w.mail(w.text(f"Ciao ARI,\nOK\n\n{added}"))).written) is True


def test_an_answer_run_into_the_attribution_is_read_from_the_html():
    attribution = "Lunedì, 07 Settembre 2026, 00:10PM +02:00 da Robot robot@example.org :"
    plain = w.text(f"SPowe=80 {attribution}\n\n>SPowe=100")
    rich = w.text(f"<p>SPowe=80</p>{attribution}<blockquote>SPowe=100</blockquote>", "html")
    assert unpack(w.mail(w.multipart(plain, rich, subtype="alternative"))).written == "SPowe=80"


@pytest.mark.parametrize("mark", "\u200e\u202a\u2060\u2066\ufffc")
def test_invisible_marks_are_no_part_of_the_answer(mark):
    assert unpack(w.mail(w.text(f"{mark}SPowe={mark}100{mark}"))).written == "SPowe=100"
