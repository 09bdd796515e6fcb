"""An ASC Award, a request for a SASC, and ARI 90 Anni with one activator."""

from datetime import date

from msgspec.structs import replace

from storage import members
from storage.members import Member
from tests.mails.scene import STRANGER
from tests.support import awards, outings, sheets
from tests.support.adjudication import address
from tests.support.office import AWARDS, MANAGER


def play(scene):
    call = scene.either("IK2AAA", "DL5AAA")
    _event(scene.at("2017-08-15T10:00:00Z"), call)
    _application(scene.at("2026-09-07T10:00:00Z"), call)
    _sasc(scene, address(call))
    _look_up(scene, address(call))


def _event(scene, applicant):
    """Nothing in the register keeps a foreign call from having a SASC."""
    station = replace(awards.activator("L"), call=scene.either("IQ1GE", "T70A"))
    own = awards.address_of(station)
    awards.register(scene, station, "--email", own)
    scene.tick()
    scene.keep("activator-reminder", own)
    awards.send_log(scene, station, [applicant, "IK4ZZZ"])
    scene.keep("activator-receipt", own)
    awards.send_log(scene, station, ["IK5YYY"], STRANGER)
    scene.keep("activator-held", STRANGER)
    scene.obey(scene.mail_to(own), "CONFERMO", "CONFIRM")
    scene.keep("activator-confirmed", STRANGER)
    rows = [[station.code, station.call, date(2017, 7, 22), "10:00", "40m", "SSB"], *awards.event_rows("P")]
    awards.apply(scene, rows, f"ARI 90 Anni {applicant}", sender=address(applicant))
    scene.keep("event-refused", address(applicant))
    scene.at("2017-08-21T10:00:00Z").tick()
    scene.keep("activator-certificate", own)


def _application(scene, call):
    sender, rows = address(call), awards.asc_rows(101)
    scene.send(sender, to=AWARDS, subject=f"ASC Award {call}", files={"gcr.pdf": sheets.scan()})
    scene.keep("no-list", sender)
    rows[0][2], rows[1][3] = date(2012, 12, 31), ""
    awards.apply(scene, rows, f"ASC Award {call}", sender=sender)
    refusal = scene.keep("too-few-codes", sender)
    scene.reply(refusal, "73", files={"gcr.csv": sheets.csv([awards.HEADER, *awards.asc_rows(2)])})
    scene.keep("eligible", sender)
    scene.run("awards", "qsl", 3, *awards.CODES[:2])
    scene.reply(scene.keep("cards", sender), "73", files={"qsl.jpg": outings.photo(size=(64, 48))})
    scene.keep("cards-received", sender)
    scene.keep("cards-forwarded", MANAGER)
    awards.apply(scene, rows[:3], f"ASC Award {call}", sender=STRANGER)
    scene.keep("held", STRANGER)
    scene.obey(scene.keep("confirm", sender), "NO")
    scene.keep("discarded", STRANGER)
    scene.tick()
    scene.keep("digest", MANAGER)
    scene.run("awards", "approve", 3)
    scene.tick()
    scene.keep("diploma", sender)
    other = scene.either("IK2BBB", "DL5BBB")
    awards.apply(
        scene, awards.asc_rows(100), "GCR", sender="gcr@example.org", body=scene.either("Grazie", "Thanks")
    )
    scene.reply(scene.keep("incomplete", "gcr@example.org"), scene.either("Nominativo: ", "Call: ") + other)
    scene.run(
        "awards", "refuse", 6, "--why", scene.either("Le QSL sono di un altro.", "The cards are not yours.")
    )
    scene.keep("refused", "gcr@example.org")


def _sasc(scene, sender):
    subject, lines = scene.either(
        ("Richiesta SASC", "Sezione: Parma\nStazione: IQ4AD\nDal: 01/03/2027\nAl: 31/03/2027"),
        ("SASC request", "Section: Parma\nStation: T70A\nFrom: 2027-03-01\nTo: 2027-03-31"),
    )
    scene.send(sender, to=AWARDS, subject=subject, body=lines)
    asked = scene.keep("sasc-incomplete", sender)
    scene.obey(asked, "Evento: 50 anni della Sezione", "Event: 50 years of the section")
    scene.obey(scene.keep("sasc-proposed", sender), "SASC: E50ABC", "SASC: Z50ABC")
    scene.run("sasc", "approve", 1)
    scene.keep("sasc-granted", sender)
    scene.send(sender, to=AWARDS, subject=scene.either("STATO", "STATUS"), body="")
    scene.keep("status", sender)


def _look_up(scene, sender):
    members.add(scene.robot.db, [Member("IK4ZZZ", 2025, "4301"), Member("IK4ZZZ", 2026, "4301")])
    scene.send(sender, to=AWARDS, subject="ASC IK4ZZZ", body="")
    scene.keep("look-up", sender)
