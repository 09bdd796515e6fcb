"""Where the released names of this package are now. Nothing in the project uses the old ones."""

_READING = "robot.contests.prizes.reading"

MODULES = {
    f"rules.trofei.prize_{name}": f"{_READING}.prize_{name}"
    for name in ("choice", "people", "phrases", "slips")
}
NAMES = {
    "rules.awards.claims:Verdict": "rules.awards.claims:ApplicationVerdict",
    "rules.scarpon.verdicts:Verdict": "rules.scarpon.verdicts:OutingVerdict",
    "rules.trofei.calendar:Editions": "rules.trofei.calendar:ContestCalendar",
    "rules.trofei.points:Verdict": "rules.trofei.points:QsoVerdict",
    "rules.trofei.prize_choice:last_moment": "rules.trofei.prize_options:last_moment",
    "rules.trofei.swl:Verdict": "rules.trofei.swl:HearingVerdict",
}
