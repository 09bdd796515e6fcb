"""September 2026 from its check reports, through corrections, to its diplomas and prizes."""

from tests.mails.scene import STRANGER
from tests.support import publication
from tests.support.adjudication import address, log_of, record
from tests.support.office import MANAGER
from tests.support.publication import LISTENER_ADDRESS


def play(scene):
    first, second = scene.either(("IK2AAA", "IK2BBB"), ("DL5AAA", "DL5BBB"))
    _logs(scene, first, second)
    scene.at("2026-10-01T10:00:00Z").run("publish", "2026-09")
    scene.keep("check-report-of-a-listener", LISTENER_ADDRESS)
    scene.keep("check-report-with-no-loss", address(second))
    report = scene.keep("check-report", address(first))
    _correction(scene, report)
    scene.at("2026-10-17T10:00:00Z").tick()
    scene.keep("diploma", LISTENER_ADDRESS)
    request = scene.keep("prize-request", address(first))
    scene.reply(report, scene.either("Rivedete anche la riga 18.", "Please look at line 18 too."))
    scene.keep("correction-late", address(first))
    _prizes(scene, request, address(second))


def _logs(scene, first, second):
    """The first miscopied the second's serial and has a dupe and a unique."""
    records = (
        record("1400", second, 1, 8, "JO42LT"),
        record("1410", "OK1ZZZ", 2, 3, "JO40XL"),
        record("1420", "OK1ZZZ", 3, 4, "JO40XL"),
    )
    scene.send(address(first), files={"log.edi": log_of(first, "JO65FR", *records, PClub="")})
    log = log_of(second, "JO42LT", record("1400", first, 7, 1, "JO65FR"), PClub="")
    scene.send(address(second), files={"log.edi": log})
    heard = [
        ["5/9/26", "14.00", 144, "SSB", first, 59, "JO65FR", second, ""],
        ["5/9/26", "14.30", 144, "SSB", second, 59, "JO42LT", "OK1YYY", ""],
        ["5/9/26", "14.02", 144, "SSB", second, 59, "JO42LS", first, ""],
    ]
    publication.listen(scene, *heard, listener=scene.either("I5-123/FI", "DE-1234"))
    scene.tick()


def _correction(scene, report):
    text = scene.either(
        "Alla riga 17 ho ricevuto 008: potete controllare?", "On line 17 I did get 008: can you check?"
    )
    scene.wait(days=1).reply(report, text)
    scene.keep("correction-received", report.to)
    answer = scene.either("Il corrispondente ha passato 007.", "Your partner sent 007.")
    scene.run("corrections", "answer", 1, answer)
    scene.keep("correction-answered", report.to)


def _prizes(scene, request, silent):
    winner = request.to
    scene.reply(request, scene.either("Forse a, forse c", "Maybe a, maybe c"))
    again = scene.keep("prize-unclear", winner)
    scene.reply(again, "d", sender=STRANGER)
    scene.keep("prize-from-another-address", STRANGER)
    scene.obey(again, "b) Delego un'altra persona", "b) I delegate somebody else")
    scene.reply(scene.keep("prize-needs-a-delegate", winner), "IK4ZZZ")
    scene.reply(scene.keep("prize-delegated", winner), "c")
    scene.obey(scene.keep("prize-needs-a-section", winner), "sezione di Trento", "section Trento")
    scene.keep("prize-shipped", winner)
    scene.at("2026-10-27T10:00:00Z").tick()
    scene.keep("digest", MANAGER)
    reminder = scene.keep("prize-reminder", silent)
    scene.at("2026-11-02T10:00:00Z").tick()
    scene.keep("prize-lapsed", silent)
    scene.reply(reminder, "a")
    scene.keep("prize-late", silent)
    scene.run("prizes", "mail", "2026-09")
    scene.keep("prize-lists", MANAGER)
