"""Ranks, as every ranking gives them."""

from collections.abc import Iterable


def by_score(scores: Iterable[float]) -> dict[float, int]:
    """Maps each score to its rank, the highest first.

    Equal scores share a rank, and the next is skipped: 1, 1, 3.
    """
    ranks: dict[float, int] = {}
    for position, score in enumerate(sorted(scores, reverse=True), 1):
        ranks.setdefault(score, position)
    return ranks
