"""How far apart two calls are."""


def within(one: str, other: str, edits: int) -> bool:
    """Whether so many characters added, dropped or changed turn one call into the other."""
    if abs(len(one) - len(other)) > edits:
        return False
    differing = (at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    at = next(differing, None)
    if at is None:
        return True
    one, other = one[at:], other[at:]
    ways = ((one[1:], other[1:]), (one[1:], other), (one, other[1:]))
    return edits > 0 and any(within(a, b, edits - 1) for a, b in ways)


def shortened(call: str) -> set[str]:
    """The call, and the call without each character in turn. Calls one edit apart share one of these."""
    return {call, *(call[:at] + call[at + 1 :] for at in range(len(call)))}
