"""Fills the home that `pin_release` keeps: a year of made-up people, stopped with much left open.

It runs on the code and on the `tests/support` of the release that is being pinned. When a release gains a
kind of notice, decision or hold, add it here.
"""

import re
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from functools import wraps
from unittest import mock

from robot.core import registry
from robot.mail import handling
from robot.service.tick import catch_up
from robot.transport import delivery
from storage import retention
from tests.support import awards, outings, sheets
from tests.support.adjudication import address
from tests.support.edi import edi
from tests.support.office import AWARDS, MANAGER, SCARPON, TROFEI, Office, letter
from tests.support.podium import bounce

STRANGER = "stranger@example.org"
SETTINGS = f"""[managers]
trofei = ["{MANAGER}", "deputy@example.org"]
awards = ["{MANAGER}"]
scarpon = ["{MANAGER}"]
language = "en"

[organisers]
"09" = ["organiser@example.org"]

[mail]
trusted_auth_host = "mx.example.org"
answers_per_day = 12

[schedule]
digest_time = 23:59:00  # later than anything that happens here, so that the news stays untold
reminder_days = []
"""
FOOTER = "73 from the robot of the Sezione di Esempio.\n"
SATURDAYS = {5: 2, 7: 4, 9: 5, 10: 3, 11: 7}
HOME, NEAR, FAR = "JO65FR", "JO42LT", "JO40XL"


def fill(home):
    """Returns the mails that still await a reply, by a name for each."""
    office = Office(home, "2017-03-01T10:00:00Z", SETTINGS)
    _customise(office)
    _activators(office)
    _undeliverable(office)
    _may(office)
    _july(office)
    _scarpon(office)
    _july_prizes(office)
    _september(office)
    _applications(office)
    _special_codes(office)
    awaiting = _october(office) | _september_prizes(office) | _november(office)
    _odd_mail(office)
    awaiting |= _mailed_commands(office)
    _failures(office)
    _lighten(office)
    office.robot.close()
    return awaiting


def _customise(office):
    office.run("rulebook", 2026)
    book = office.home / "rulebooks" / "trofei-2026.toml"
    book.write_text(book.read_text().replace("Marconi Memorial Contest CW", "Memorial di Esempio"))
    footer = office.home / "mailtemplates" / "common" / "footer.en.j2"
    footer.parent.mkdir(parents=True)
    footer.write_text(FOOTER)
    office.run("sections", "add", "P99", "1099", "Esempio")
    office.restart()


def _to(mails, recipient, kind=None):
    return next(mail for mail in mails if mail.to == recipient and kind in (None, mail.kind))


def _number(office, code, position=-1):
    """The number in the first command of the latest notice with this code."""
    notice = [row for row in office.json("waiting") if row["code"] == code][position]
    return re.search(r" (\d+)(?: |$)", notice["commands"][0])[1]


def _log(month, call, locator, *worked, **header):
    """Each of `worked` is a call, its locator, and the serials sent and received."""
    day = date(2026, month, SATURDAYS[month])
    mode, report = (2, 599) if month == 11 else (1, 59)
    records = [
        f"{day:%y%m%d};14{n:02};{other};{mode};{report};{sent:03};{report};{got:03};;{where};1;;;;"
        for n, (other, where, sent, got) in enumerate(worked or [("OK1ZZZ", FAR, 1, 1)])
    ]
    own = {"PCall": call, "RCall": call, "RHBBS": address(call), "PWWLo": locator}
    own["TDate"] = f"{day:%Y%m%d};{day + timedelta(1):%Y%m%d}"
    if month == 10:
        own |= {"PBand": "432 MHz", "PSect": "03"}
    return edi(records, **own | header)


def _enter(office, month, call, locator, *worked, sender=None, **header):
    return office.send(
        sender or address(call), files={"log.edi": _log(month, call, locator, *worked, **header)}
    )


def _listen(office, listener, sender, day="5/9/26"):
    header = ["Data", "Ora", "Banda", "Modo", "Ascoltata", "Rapporto", "Locatore", "Corrispondente"]
    heard = [day, "14.05", 144, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY"]
    sheet = sheets.csv([header, heard], [f"SWL: {listener}", "Locatore: JN45AA"])
    return office.send(sender, subject="log SWL", files={"ascolti.csv": sheet})


def _receipt(office, contest, call):
    return next(row["receipt"] for row in office.json("entries", contest) if row["call"] == call)


def _activators(office):
    genoa, turin, other = map(awards.activator, "LPT")
    awards.register(office, turin)
    for desk in (AWARDS, TROFEI, SCARPON):
        office.at("2017-03-02T10:00:00Z").send(
            STRANGER, to=desk, subject="Domanda", body="Quando si comincia?"
        )
    office.at("2017-03-02T23:59:30Z").tick()  # the only digests that are ever sent
    office.at("2017-04-25T10:00:00Z").tick()
    office.at("2017-08-01T10:00:00Z")
    awards.register(office, genoa, "--email", awards.address_of(genoa))
    office.run("sasc", "change", genoa.code, "--event", "Novanta anni")
    awards.send_log(office, genoa, ["IK2AAA"])
    office.run("awards", "discard-log", 1, "--why", "the wrong month")
    awards.send_log(office, genoa, ["IK2AAA", "DL1AAA"])
    awards.send_log(office, genoa, ["IK5YYY"], STRANGER)
    awards.send_log(office, other, ["IK2AAA"])
    awards.apply(office, awards.event_rows("L"), "ARI 90 Anni DL1AAA", sender=address("DL1AAA"))


@contextmanager
def _no_mail_can_leave(office):
    sent, aside = office.home / "sent", office.home / "sent.aside"
    sent.rename(aside)
    sent.touch()
    yield
    sent.unlink()
    aside.rename(sent)


def _undeliverable(office):
    with _no_mail_can_leave(office):
        office.store(letter("patient@example.org", subject="HELP", body=""))
        for _ in range(2):
            catch_up(office.wait(days=6).robot)


def _may(office):
    """Checked and never published, with every decision on a log."""
    office.at("2026-05-04T10:00:00Z")
    _enter(office, 5, "IK2AAA", HOME, ("DL1AAA", NEAR, 1, 8), ("OK1ZZZ", FAR, 2, 3))
    _enter(office, 5, "DL1AAA", NEAR, ("IK2AAA", HOME, 7, 1), PClub="")
    for call in ("IK2BBB", "IK2CCC", "IK2DDD", "IK2EEE"):
        _enter(office, 5, call, HOME)
    _enter(office, 5, "IQ2ZZ", FAR, PSect="02", MOpe1="IK2CCC;IK2EEE")
    for answer in ("release", "refuse"):
        _enter(office, 5, "IK2BBB", NEAR, sender=f"{answer}@example.org")
        office.run("held", answer, _number(office, "held"), "--why", "asked on the phone")
    _enter(office, 5, "IK2FFF", HOME, RHBBS="club@example.org")
    replaced = _enter(office.wait(hours=1), 5, "IK2FFF", NEAR)
    office.reply(_to(replaced, "club@example.org"), "ANNULLA")
    asked = office.send(address("IK2FFF"), subject="CONTROL", body="")
    office.reply(_to(asked, address("IK2FFF")), "CONFERMO")
    _listen(office, "I1-111/TO", "swl1@example.org", "2/5/26")
    office.at("2026-05-13T10:00:00Z").tick()
    _listen(office, "I1-222/TO", "swl2@example.org", "2/5/26")
    _listen(office, "I1-333/TO", "swl3@example.org", "2/5/26")
    for call in ("IK2GGG", "IK2HHH", "IK2III"):
        _enter(office, 5, call, NEAR)
    for line in (
        "qso reinstate 2026-05 IK2AAA 17",
        "qso void 2026-05 IK2AAA 18",
        "log category 2026-05 IK2AAA LP",
        "log header 2026-05 IK2BBB SPowe=50",
        "log control 2026-05 IK2CCC",
        "log withdraw 2026-05 IK2DDD",
        "log disqualify 2026-05 IK2EEE",
        "log accept-late 2026-05 IK2GGG",
        "log admit 2026-05 IK2HHH",
        "addresses set 2026-05 IK2AAA ik2aaa@example.org second@example.org",
        f"swl accept-late {_receipt(office, '2026-05', 'I1-222/TO')}",
        f"swl withdraw {_receipt(office, '2026-05', 'I1-111/TO')}",
        "log control 2026-05 DL1AAA",
    ):
        office.run(*line.split(), "--why", "as agreed")
    office.run(
        "decisions", "undo", max(row["id"] for row in office.json("decisions", "list")), "--why", "a slip"
    )
    office.tick()


def _july(office):
    office.at("2026-07-06T10:00:00Z")
    _enter(office, 7, "IK2AAA", HOME, PClub="")
    _enter(office, 7, "IK2BBB", NEAR, PClub="")


def _july_prizes(office):
    """One winner is silent, one never names the delegate, and then the final results change."""
    office.at("2026-08-01T10:00:00Z").run("publish", "2026-07")
    report = _to(office.new_mail() + office.tick(), address("IK2AAA"), "check-report")
    asked = office.at("2026-08-17T10:00:00Z").tick()
    office.reply(_to(asked, address("IK2BBB"), "prize-request"), "b")
    office.reply(report, "Rivedete la riga 17, per favore.")
    office.at("2026-09-03T10:00:00Z").tick()


def _outing(office, day, qsos=outings.EXAMPLE, *, call="IN3AAA", sender=outings.TEAM, files=None, **sheet):
    files = {"log.adi": outings.adif(qsos, day, call), **(files or {})}
    office.at(max(office.clock.now(), outings.evening(day)))
    office.send(sender, to=SCARPON, subject="uscita", body=outings.sheet(day, **sheet), files=files)
    return max(row["id"] for row in office.json("scarpon", "outings", 2026))


def _scarpon(office):
    def ask(team, operators):
        body = f"Gruppo: {team}\nOperatori: {operators}\nConsenso: sì"
        office.send(f"{team.lower()}@example.org", to=SCARPON, subject="Iscrizione", body=body)
        return _number(office, "registration")

    outings.register(office)
    office.run("scarpon", "confirm", ask("Camosci", "IN3CCC Trento, IN3DDD Trento"))
    office.run("scarpon", "decline", ask("Volpi", "IN3EEE Trento, IN3FFF Trento"), "--why", "sent twice")
    ask("Aquile", "IN3GGG Trento, IN3HHH Trento")
    ask("Gufi", "IN3III Trento, IN3JJJ Trento")
    office.run("scarpon", "paid", "Stambecchi", "IN3AAA", "--year", 2026)
    office.run("scarpon", "consent", "Stambecchi", "yes", "--year", 2026)
    camosci = {"call": "IN3CCC", "sender": "camosci@example.org", "Gruppo": "Camosci"}
    days = (date(2026, 7, day) for day in range(10, 31))
    broken = {"cima.jpg": outings.photo(size=(64, 48))[:700]}
    first = _outing(office, next(days), files=broken)
    office.run("scarpon", "qrb", first, "2m", 300)
    office.run("scarpon", "hide", first)
    with_mate = [("0900", "2m", "FM", "IN3BBB"), *outings.EXAMPLE[:3]]
    office.run("scarpon", "lift", _outing(office, next(days), with_mate), "--why", "a radio check")
    located = [("0915", "2m", "FM", "IW3CCC", {"GRIDSQUARE": "JN56NC"})]
    office.run("scarpon", "category", _outing(office, next(days), located), "motorizzato")
    serials = [(*qso, {"STX": "1", "SRX": "1"}) for qso in outings.many(60)]
    _outing(office, next(days), serials, Locatore="JN45AA", Località="Monte Esempio")
    office.run("scarpon", "void", _outing(office, next(days), **camosci))
    for _ in range(3):
        _outing(office, next(days), [("0900", "2m", "FM", "IN3DDD"), *outings.EXAMPLE[:3]], **camosci)
    _outing(office, next(days), sender=STRANGER)
    _outing(office, next(days), call="IN3ZZZ", sender="marmotte@example.org", Gruppo="Marmotte")


def _september(office):
    office.at("2026-09-07T10:00:00Z")
    _enter(office, 9, "IK2AAA", HOME, ("DL1AAA", NEAR, 1, 8), ("OK1ZZZ", FAR, 2, 3), PClub="")
    _enter(office, 9, "DL1AAA", NEAR, ("IK2AAA", HOME, 7, 1), PClub="")
    _enter(office, 9, "IK2BBB", NEAR, PClub="")
    _enter(office, 9, "IK2CCC", "JO40XA", PClub="", PSect="LP")
    _enter(office, 9, "IK2DDD", HOME, PClub="", PSect="LP")
    _listen(office, "I1-111/TO", "swl1@example.org")
    office.at("2026-09-15T10:00:00Z").tick()
    office.run("publish", "2026-07", "--reopen", "--note", "Seconda edizione")
    office.run("log", "disqualify", "2026-07", "IK2BBB", "--why", "two signals")
    office.tick()


def _applications(office):
    def apply(call, rows, **parts):
        answer = awards.apply(office, rows, f"ASC Award {call}", sender=address(call), **parts)
        return answer, max(row["id"] for row in office.json("awards", "list"))

    _, granted = apply("IK2AAA", awards.asc_rows(100))
    office.run("awards", "name", granted, "Mario Esempio")
    office.run("awards", "approve", granted)
    _, number = apply("IK2BBB", awards.asc_rows(102))
    office.run("awards", "strike", number, awards.CODES[0], "--why", "no card")
    office.run("awards", "credit", number, awards.CODES[1], "--why", "card seen")
    _, number = apply("IK2CCC", awards.asc_rows(100))
    office.run("awards", "qsl", number, *awards.CODES[:2])
    cards = _to(office.new_mail() + office.tick(), address("IK2CCC"))
    office.reply(cards, "73", files={"qsl.jpg": outings.photo(size=(64, 48))})
    apply("IK2DDD", [*awards.asc_rows(99), ["E50ZZZ", "IQ4AD", date(2015, 1, 1), "14:05", "40m", "SSB"]])
    _, number = apply("IK2EEE", awards.asc_rows(100))
    office.run("awards", "refuse", number, "--why", "the cards are another's")
    apply("IK2FFF", awards.asc_rows(3))
    awards.apply(office, awards.event_rows("L"), "ARI 90 Anni IK2AAA", sender=address("IK2AAA"))
    office.run("awards", "waive", max(row["id"] for row in office.json("awards", "list")))
    awards.apply(office, awards.asc_rows(3), "ASC Award IK2AAA", sender=STRANGER)
    awards.apply(office, awards.event_rows("L"), "ARI 90 Anni IK2BBB", sender=address("IK2BBB"))
    office.send(address("IK2GGG"), to=AWARDS, subject="ASC Award IK2GGG", files={"gcr.pdf": sheets.scan()})


def _special_codes(office):
    def ask(sender, month, more):
        body = f"Sezione: Parma\nStazione: IQ4AD\nDal: 01/{month}/2027\nAl: 20/{month}/2027\n{more}"
        office.send(sender, to=AWARDS, subject="Richiesta SASC", body=body)

    ask("parma@example.org", "03", "Evento: Fiera\nSASC: E70PR")
    office.run("sasc", "approve", _number(office, "sasc-requested"))
    ask("fidenza@example.org", "04", "Evento: Sagra\nSASC: E71PR")
    office.run("sasc", "refuse", _number(office, "sasc-requested"), "--why", "no anniversary")
    ask("busseto@example.org", "05", "Evento: Mostra\nSASC: E72PR")
    ask("langhirano@example.org", "07", "Evento: Festa\nSASC: E73PR")
    ask("colorno@example.org", "06", "")


def _october(office):
    """Published, open for corrections, and changed since."""
    office.at("2026-10-05T10:00:00Z")
    _enter(office, 10, "IK2AAA", HOME, ("DL1AAA", NEAR, 1, 8), ("OK1ZZZ", FAR, 2, 3))
    _enter(office, 10, "DL1AAA", NEAR, ("IK2AAA", HOME, 7, 1), PClub="")
    _enter(office, 10, "IK2ZZZ", NEAR)
    roll = office.home.parent / "roll.csv"
    members = [[f"IK2{letter * 3}", 2026, "2001"] for letter in "ABCDEFGHI"] + [["I1-111/TO", 2026, "1001"]]
    roll.write_bytes(sheets.csv([["Call", "Year", "Section"], *members]))
    office.run("members", "import", roll)
    office.run("members", "application", "IK2YYY", 2026, "pending", "--section", "2001")
    office.at("2026-10-20T10:00:00Z").run("publish", "2026-09")
    office.tick()
    office.at("2026-11-03T10:00:00Z").run("publish", "2026-10")
    reports = office.new_mail() + office.tick()
    report = _to(reports, address("IK2AAA"), "check-report")
    office.reply(report, "Alla riga 17 ho ricevuto 008.")
    office.run("corrections", "answer", 1, "Il corrispondente ha passato 007.")
    office.reply(report, "Rivedete anche la riga 18.")
    office.run("corrections", "close", 2)
    office.reply(report, "E il mio locatore?")
    office.run("qso", "reinstate", "2026-10", "IK2AAA", 17, "--why", "a recording")
    office.tick()
    return {"check-report": _to(reports, address("DL1AAA"), "check-report")}


def _september_prizes(office):
    asked = office.at("2026-11-05T10:00:00Z").tick()
    requests = {mail.to: mail for mail in asked if mail.kind == "prize-request"}
    for text in ("Forse a, forse c", "Non so, b oppure d"):
        office.reply(requests[address("IK2BBB")], text)
    bounce(office, requests[address("IK2CCC")])
    office.reply(requests[address("IK2DDD")], "a")
    office.run("prizes", "choose", "2026-09", "IK2DDD", "b", "--delegate", "IK2AAA", "--why", "by phone")
    office.run("log", "control", "2026-09", "IK2BBB", "--why", "asked for after the results")
    office.tick()
    return {"prize-request": requests[address("IK2AAA")]}


def _november(office):
    """Logs are still coming in."""
    office.at("2026-11-11T10:00:00Z")
    _enter(office, 11, "IK2AAA", HOME)
    held = _enter(office, 11, "IK2AAA", NEAR, sender=STRANGER)
    rejected = _enter(office, 11, "IK2BBB", NEAR, SPowe="100W")
    office.send(address("IK2CCC"), files={"log.edi": _log(11, "IK2CCC", HOME)[:40]})
    for sender, listener in (("swl1@example.org", "I1-111/TO"), (STRANGER, "I1-111/TO")):
        _listen(office, listener, sender, "7/11/26")
    _outing(office, date(2026, 8, 2))
    return {
        "error-report": _to(rejected, address("IK2BBB"), "error-report"),
        "confirm-log": _to(held, address("IK2AAA"), "confirm"),
    }


def _odd_mail(office):
    answers = office.send("curious@example.org", subject="A question", body="May I use two antennas?")
    bounce(office, _to(answers, "curious@example.org"))
    office.send("packer@example.org", files={"log.rar": b"Rar!\x1a\x07\x00" + bytes(40)})
    office.send("list@example.org", subject="Newsletter", body="News", headers={"Precedence": "bulk"})
    forged = {"Authentication-Results": "mx.example.org; dmarc=fail header.from=example.org"}
    office.send(address("IK2DDD"), subject="Hello", body="Is this thing on?", headers=forged)
    office.send(address("IK2EEE"), subject="STOP", body="")
    for number in range(13):
        office.send("eager@example.org", subject="STATUS", body=f"73{'!' * number}")


def _mailed_commands(office):
    done = office.send(MANAGER, subject="ari-robot", body="entries 2026-11")
    office.reply(_to(done, MANAGER, "confirm"), "CONFIRM")
    asked = office.send(MANAGER, subject="ari-robot", body='log control 2026-05 IK2BBB --why "by mail"')
    return {"confirm-command": _to(asked, MANAGER, "confirm")}


def _failures(office):
    """A mail is set aside, an answer cannot leave, and the jobs and duties fail, each under its own name."""

    def failing(work):
        @wraps(work)
        def fail(*_):
            raise RuntimeError("a made-up fault")

        return fail

    def broken(desk):
        jobs = {kind: failing(job) for kind, job in desk.jobs.items()}
        return replace(desk, duties=[failing(duty) for duty in desk.duties], jobs=jobs)

    office.store(letter("unlucky@example.org", subject="Hello", body="Anybody there?"))
    with mock.patch("robot.core.unclaimed.pass_on", side_effect=RuntimeError("a made-up fault")):
        handling.handle_next(office.robot)
    office.run("scarpon", "consent", "Camosci", "no", "--year", 2026)
    delivery.send_due(office.robot)
    desks = [broken(desk) for desk in registry.plugins()]
    office.store(letter("last@example.org", subject="HELP", body=""))
    with _no_mail_can_leave(office), mock.patch.object(registry, "desks", return_value=desks):
        catch_up(office.robot)


def _lighten(office):
    """The diplomas and maps would treble the home's size. They go as at the end of a retention period."""
    sql = """SELECT id FROM outbox WHERE kind = 'certificate'
             OR kind = 'check-report' AND NOT (recipient = ? AND created > '2026-11')"""
    retention.delete(office.robot.db, [], office.robot.db.column(sql, address("DL1AAA")))


def write_inputs(folder):
    """The files that the lines of `json_lines.txt` read, besides the roll."""
    (folder / "logs").mkdir()
    for name, data in {
        "logs/ik2ppp.edi": _log(11, "IK2PPP", HOME, ("IK2QQQ", NEAR, 1, 8), ("OK1ZZZ", FAR, 2, 3), CToSc="9"),
        "logs/ik2qqq.edi": _log(11, "IK2QQQ", NEAR, ("IK2PPP", HOME, 7, 1)),
        "rejected.edi": _log(11, "IK2RRR", HOME, SPowe="100W", SAnte=""),
        "outing.adi": outings.adif().encode(),
        "list.csv": sheets.csv([awards.HEADER, *awards.asc_rows(2)]),
        "help.eml": letter("newcomer@example.org", subject="HELP", body="").as_bytes(),
    }.items():
        (folder / name).write_bytes(data)
