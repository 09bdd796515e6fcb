"""A whole contest of made-up stations, from the first log to a prize choice."""

import re
from collections import defaultdict
from datetime import datetime, timedelta

from robot.demo.narrator import Narrator
from robot.demo.simulator import SimulatedLog, make_stations, simulate
from robot.demo.stage import Answer, Stage
from robot.publish import workbook
from robot.readers.logs import read_logs
from robot.rulebooks import books
from rules.radio import band, call
from rules.trofei.calendar import Contest

CONTEST = "2026-05"
_LISTENER = "I5-123/FI"


def play(narrator: Narrator) -> None:
    contest = books.trofei().contest(CONTEST)
    assert contest
    logs = simulate(
        contest, make_stations(36, seed=7), qsos=1100, seed=7, mistake_rate=0.06, faulty_logs=False
    )
    italians = [log for log in logs if log.band == "2m" and call.is_italian(log.station.call)]
    good, faulty = [log for log in italians if log.category == "01"][:2]
    late = next(log for log in logs if not call.is_italian(log.station.call) and log.station.bands == 1)

    narrator.scene(contest.end + timedelta(hours=20), "the logs arrive")
    narrator.tell(
        f"The robot is listening on 127.0.0.1:{narrator.stage.port}. {good.station.call} mails a good log:"
    )
    narrator.show(_send(narrator.stage, good, good.data))
    _mistake_and_correction(narrator, faulty)
    _listener(narrator, contest, good)
    _the_others(narrator, [log for log in logs if log not in (good, faulty, late)])

    narrator.scene(contest.deadline + timedelta(hours=9, seconds=1), "the deadline has passed")
    narrator.tell(f"{late.station.call} is late:")
    narrator.show(_send(narrator.stage, late, late.data))
    _publication(narrator, max(italians, key=lambda log: len(log.mistakes)))


def play_prizes(narrator: Narrator, now: datetime) -> None:
    narrator.scene(now, "the contest's results are final")
    narrator.tell("The 15 days for corrections are over, so the robot asks each winner about their prize:")
    request = narrator.stage.wait_for(
        lambda mail: mail.kind == "prize-request" and mail.message["Content-Language"] == "it"
    )
    narrator.show(request)
    narrator.tell('The winner replies "Ciao a tutti, vengo a ritirarlo io":')
    narrator.show(narrator.stage.reply(request, "Ciao a tutti, vengo a ritirarlo io"))
    narrator.say("")
    narrator.command("prizes", CONTEST, lines=6)


def _send(stage: Stage, log: SimulatedLog, data: bytes) -> Answer:
    return stage.answer_to(
        stage.post(log.station.address, f"Log {log.station.call}", files={log.file_name: data})
    )


def _mistake_and_correction(narrator: Narrator, log: SimulatedLog) -> None:
    spoilt = re.sub(rb"(SPowe=\d+)", rb"\1W", log.data.replace(b"PSect=01", b"PSect=SINGLE"))
    narrator.tell(f"{log.station.call} mails a log with two mistakes in its header:")
    report = _send(narrator.stage, log, spoilt)
    narrator.show(report)
    narrator.tell(f'{log.station.call} replies with just "OK":')
    narrator.show(narrator.stage.reply(report, "OK"), lines=15)


def _listener(narrator: Narrator, contest: Contest, heard: SimulatedLog) -> None:
    """Mails the log of a listener who heard the partners of one station."""
    [log] = read_logs(heard.data)
    rows = [
        (
            f"{qso.time:%d/%m/%Y}",
            f"{qso.time:%H.%M}",
            band.label(heard.band),
            qso.mode,
            qso.call,
            qso.report,
            qso.locator,
            log.call,
        )
        for qso in log.qsos
        if qso.time and qso.line not in heard.mistakes
    ]
    sheet = workbook.Sheet(
        "Log",
        title=[f"{contest.name} - SWL {_LISTENER} - Locatore JN53PS"],
        header=[
            "Data",
            "Ora",
            "Banda",
            "Modo",
            "Stazione ascoltata",
            "Rapporto",
            "Locatore",
            "Corrispondente",
        ],
        rows=rows,
    )
    narrator.tell(f"The listener {_LISTENER} mails a spreadsheet:")
    sent = narrator.stage.post("swl@example.org", "Log SWL", files={"ascolti.xlsx": workbook.xlsx([sheet])})
    narrator.show(narrator.stage.answer_to(sent), lines=14)


def _the_others(narrator: Narrator, logs: list[SimulatedLog]) -> None:
    by_station = defaultdict(list)
    for log in logs:
        by_station[log.station].append(log)
    sent = [
        narrator.stage.post(
            station.address, f"Log {station.call}", files={log.file_name: log.data for log in own}
        )
        for station, own in by_station.items()
    ]
    receipts = sum(narrator.stage.answer_to(message_id).kind == "receipt" for message_id in sent)
    narrator.tell(
        f"{len(logs)} more logs come in {len(sent)} mails, and {receipts} receipts go out. The manager looks:"
    )
    narrator.command("entries", CONTEST, lines=6)


def _publication(narrator: Narrator, unlucky: SimulatedLog) -> None:
    narrator.tell("The contest has been cross-checked. The manager reads the rankings, and publishes them:")
    narrator.command("results", CONTEST, lines=12)
    narrator.command("publish", CONTEST)
    narrator.tell(f"Each entrant gets a check report with a map. This is {unlucky.station.call}'s:")
    report = narrator.stage.wait_for(
        lambda mail: mail.kind == "check-report" and mail.to == unlucky.station.address
    )
    narrator.show(report, lines=40)
