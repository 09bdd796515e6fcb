"""Spam, and mails with many logs."""

from tests.support.edi import QSOS, edi
from tests.support.office import MANAGER, TROFEI, letter

MARKED = {"X-Spam-Flag": "YES"}
OFFERS = ("Orologi a metà prezzo", "Your invoice is overdue", "Prestito in 24 ore", "SEO for your site")


def spam(number, *, to=TROFEI, headers=None, **parts):
    offer = {"subject": OFFERS[number % len(OFFERS)], "body": f"Offerta {number}: clicca qui!"}
    return letter(f"offer.{number}@example.org", to=to, headers=headers, **offer | parts)


def calls(count):
    return [f"IK{n % 10}Q{chr(65 + n // 10 % 26)}{chr(65 + n // 260)}" for n in range(count)]


def logs(signs, *, qsos=QSOS, rhbbs=None, write=edi):
    """A file for each call, with the station's own address in RHBBS unless another is given."""
    return {
        f"{sign}.edi": write(qsos, PCall=sign, RCall=sign, RHBBS=rhbbs or f"{sign.lower()}@example.org")
        for sign in signs
    }


def by_mail(office, *lines):
    """The manager mails commands and confirms them. Returns the report."""
    [question] = office.send(MANAGER, subject="ari-robot", body="\n".join(lines))
    [report] = [mail for mail in office.reply(question, "OK") if (mail.to, mail.kind) == (MANAGER, "status")]
    assert report.text.startswith("Eseguito") and "Non eseguito" not in report.text, report.text
    return report


def week_of_spam(office, *, marked):
    """Sixty a day from 7 September. On the third come a held log and two real questions. Returns all mail."""
    sent = office.send("ik2abc@example.org", files=logs(["IK2ABC"]))
    for day in range(7):
        office.at(f"2026-09-{7 + day:02}T12:00:00Z")
        for number in range(60 * day, 60 * day + 60):
            office.store(spam(number, headers=MARKED if marked(number) else None))
        if day == 2:
            office.store(letter("other@example.org", files=logs(["IK2ABC"], qsos=QSOS[:2])))
            office.store(letter("ik2abc@example.org", subject="Domanda", body="Vale il portatile?"))
            office.store(letter("mario@example.org", subject="Aiutatemi", body="Dove mando il log? Mario"))
        sent += office.tick()
        sent += office.at(f"2026-09-{8 + day:02}T05:00:00Z").tick()
    return sent
