"""A contest played by mail, from the first log to the last prize, with a restart at each step."""

from collections import Counter

from storage import notices
from tests.support.edi import qso
from tests.support.office import MANAGER, letter
from tests.support.podium import FIRST, SECOND, THIRD, follow, links, log_of

SILENT, STRANGER = "iw3qrt@example.org", "somebody@example.org"
DIGEST = ("digest", MANAGER)


class Play:
    def __init__(self, office):
        self.office = office
        self.mails = {}
        self.seen = Counter()

    def step(self, when, *expected, mail=None):
        """Exactly the expected mails leave, and a second wake sends nothing more."""
        office = self.office.at(f"2026-{when}:00Z")
        if mail:
            office.store(mail)
        office.restart()
        sent = office.tick()
        assert sorted((each.kind, each.to) for each in sent) == sorted(expected), when
        office.restart()
        assert office.tick() == []
        self.mails |= {(each.kind, each.to): each for each in sent}
        self.seen.update((each.to, each.subject.partition(" [")[0], each.text, when[:5]) for each in sent)

    def reply(self, kind, address, text):
        ours = self.mails[kind, address]
        quoted = "".join(f"> {line}\n" for line in ours.text.splitlines())
        threaded = {"In-Reply-To": ours.message["Message-ID"]}
        return letter(address, subject=f"Re: {ours.subject}", body=f"{text}\n\n{quoted}", headers=threaded)

    def link(self, kind, address, label, typed=""):
        return follow(links(self.mails[kind, address])[label], address, typed=typed)


def test_a_contest_by_mail(office):
    play = Play(office)
    step = play.step
    in_july = log_of("IW3QRT", [qso("DL1AAA", day="260704")], TDate="20260704;20260705")
    step("07-06T10:00", ("receipt", SILENT), DIGEST, mail=letter(SILENT, files=in_july))
    step("07-14T10:00", DIGEST)

    far, near = qso("OY1CCC", "IP62OA"), qso("DL1AAA", time="1410")
    step("09-07T09:00", ("receipt", FIRST), DIGEST, mail=letter(FIRST, files=log_of("IK2ABC", [far, near])))
    step(
        "09-07T11:00",
        ("error-report", SECOND),
        mail=letter(SECOND, files=log_of("IZ1XYZ", [far], SPowe="50W")),
    )
    step("09-07T12:00", ("receipt", THIRD), mail=letter(THIRD, files=log_of("S51ZZZ", [near])))
    step("09-08T05:00", DIGEST)
    step("09-09T05:00")

    forged = letter(STRANGER, files=log_of("IK2ABC", [near]))
    step("09-10T10:00", ("held", STRANGER), ("confirm", FIRST), DIGEST, mail=forged)
    step("09-10T11:00", ("confirm", MANAGER), mail=play.link(*DIGEST, "ari-robot held refuse 1"))
    confirmed = play.reply("confirm", MANAGER, "CONFERMO")
    step("09-10T12:00", ("status", MANAGER), ("status", STRANGER), mail=confirmed)

    step("09-11T00:00", ("reminder", SECOND), ("reminder", SILENT))
    step("09-11T08:00", ("status", SILENT), mail=play.reply("reminder", SILENT, "STOP"))
    step("09-13T00:00", ("reminder", SECOND))
    step("09-14T23:59", ("receipt", SECOND), DIGEST, mail=play.reply("reminder", SECOND, "OK"))
    step("09-15T05:00", DIGEST)
    assert "1 IK2ABC 1.698 2 IZ1XYZ 1.302 3 S51ZZZ 396" in play.mails[DIGEST].words

    step("10-01T09:00", ("confirm", MANAGER), mail=play.link(*DIGEST, "ari-robot publish 2026-09"))
    reports = [("check-report", address) for address in (FIRST, SECOND, THIRD)]
    step("10-01T10:00", ("status", MANAGER), *reports, DIGEST, mail=play.link("confirm", MANAGER, "CONFERMO"))
    asks = play.reply("check-report", THIRD, "I worked more than that.")
    step("10-02T10:00", ("correction", THIRD), DIGEST, mail=asks)

    # The robot is off from the 8th to the 17th: October's reminders are missed, and its deadline passes.
    step("10-08T10:00", DIGEST)
    step("10-17T08:00", DIGEST)
    answer = letter(MANAGER, body='ari-robot corrections answer 1 "Your log has one QSO."')
    step("10-17T09:00", ("confirm", MANAGER), mail=answer)
    requests = [("prize-request", address) for address in (FIRST, SECOND, THIRD)]
    confirmed = play.reply("confirm", MANAGER, "sì")
    step("10-17T10:00", ("status", MANAGER), ("correction-answer", THIRD), *requests, mail=confirmed)
    step("10-17T11:00", ("correction-late", FIRST), mail=play.reply("check-report", FIRST, "Manca un QSO"))

    step(
        "10-18T10:00",
        ("prize-question", FIRST),
        DIGEST,
        mail=play.reply("prize-request", FIRST, "Ciao a tutti"),
    )
    delegates = play.link("prize-question", FIRST, "b) Delego un'altra persona", "IK2XYZ")
    step("10-18T11:00", ("prize-confirmation", FIRST), mail=delegates)
    step("10-27T05:00", ("prize-reminder", SECOND), ("prize-reminder", THIRD), DIGEST)
    ships = play.reply("prize-reminder", SECOND, "speditelo")
    step("11-01T23:59", ("prize-confirmation", SECOND), DIGEST, mail=ships)
    step("11-02T05:00", ("prize-confirmation", THIRD), DIGEST)
    step("11-03T05:00")

    chosen = [(row["call"], row["option"], row["delegate"]) for row in office.json("prizes", "2026-09")]
    assert chosen == [("IK2ABC", "b", "IK2XYZ"), ("IZ1XYZ", "c", None), ("S51ZZZ", "d", None)]
    assert office.waiting() == []
    assert max(play.seen.values()) == 1
    for notice in notices.news_after(office.robot.db, 0):
        assert office.robot.templates.say(notice.finding, "en", notice.catalogue)
