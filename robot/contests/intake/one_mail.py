"""Several versions of a log in one mail: the last counts, unless an earlier one has a better status."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from robot.contests.intake.intake import Offer, Taken
from robot.core.arrival import Arrival
from robot.core.context import Robot
from rules.trofei.entries import tier


def take_last(
    robot: Robot,
    arrival: Arrival,
    offers: Sequence[Offer],
    take: Callable[[Robot, Arrival, Offer], Taken],
    set_aside: Callable[[Robot, Arrival, Offer], None],
) -> list[Taken]:
    """Takes the last of each log's versions of one tier, and only stores those before it."""
    groups: dict[object, list[Offer]] = {}
    for place, offer in enumerate(offers):
        judgement, contest, band = offer.judgement, offer.judgement.contest, offer.judgement.log.band
        if contest and judgement.station and band in contest.bands:
            groups.setdefault((contest.id, judgement.station, band, tier_of(offer)), []).append(offer)
        else:
            groups[place] = [offer]
    taken = []
    for *earlier, last in groups.values():
        for offer in earlier:
            set_aside(robot, arrival, offer)
        taken.append(replace(take(robot, arrival, last), passed_over=[each.file_name for each in earlier]))
    return taken


def tier_of(offer: Offer) -> int:
    return tier(offer.judgement.status, offer.judgement.reasons)
