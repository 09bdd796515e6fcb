import pytest

from rules.trofei.crosscheck.model import Fault, Field
from tests.support.crosscheck import LOCATORS, A, B, C, D, E, F, checked, log, qso, verdicts

PARTNERS = (B, C, D, E)


def partners(count=4):
    """Each worked A once, ten minutes apart; A sent 1, 2, 3, 4 and received 21, 22, 23, 24."""
    return [log(call, qso(200 + 10 * n, A, 21 + n, 1 + n)) for n, call in enumerate(PARTNERS[:count])]


def own(ahead=(0, 0, 0, 0), calls=PARTNERS, swapped=False):
    return [
        qso(
            200 + 10 * n + shift,
            call,
            *(1 + n, 21 + n)[:: -1 if swapped else 1],
            locator=LOCATORS[PARTNERS[n]],
        )
        for n, (call, shift) in enumerate(zip(calls, ahead, strict=False))
    ]


@pytest.mark.parametrize(("ahead", "verdict"), [(120, "wrong-time"), (-1440, "out-of-period")])
def test_a_log_in_local_time_or_a_day_off_loses_and_its_partners_do_not(ahead, verdict):
    logs = log(A, *own([ahead] * 4)), *partners()
    assert verdicts(*logs) == [" ".join([verdict] * 4), *["confirmed"] * 4]
    assert checked(*logs)[A].faults == (Fault(Field.CLOCK, 4, 4, minutes_ahead=ahead),)


@pytest.mark.parametrize(
    ("ahead", "first_partner"),
    [
        ((60, 60), "wrong-time"),
        ((60, 60, 0), "confirmed"),
        ((60, 60, 0, 0), "wrong-time"),
        ((60, 60, 60, 0), "confirmed"),
    ],
)
def test_faulty_means_more_than_half_of_three_or_more(ahead, first_partner):
    assert verdicts(log(A, *own(ahead)), *partners(len(ahead)))[1] == first_partner


def test_swapped_serial_columns():
    assert verdicts(log(A, *own(swapped=True)), *partners()) == [
        " ".join(["wrong-serial"] * 4),
        *["confirmed"] * 4,
    ]


def test_a_wrong_locator_in_the_header():
    logs = log(A, *own(), locator="JN54AA"), *partners()
    assert verdicts(*logs)[1:] == ["confirmed"] * 4
    assert checked(*logs)[A].faults == (Fault(Field.LOCATOR, 4, 4, locator="JN45AA"),)
    assert checked(*logs)[B].score == 140


def test_partners_are_still_judged_on_the_other_fields():
    careless = log(B, qso(200, A, 21, 1, locator="JN45AB"))
    assert verdicts(log(A, *own([120] * 4)), careless, *partners()[1:])[1] == "wrong-locator"


@pytest.mark.parametrize("fault", [{"ahead": [120] * 4}, {"swapped": True}])
def test_a_faulty_log_that_also_miscopied_a_call_does_not_cost_that_partner(fault):
    result = verdicts(log(A, *own(calls=("IZ4BBD", C, D, E), **fault)), *partners())
    assert (result[0].split()[0], result[1]) == ("wrong-call", "confirmed")


def test_a_log_with_both_clock_and_serials_wrong_does_not_cost_its_partners():
    assert verdicts(log(A, *own([120] * 4, swapped=True)), *partners())[1:] == ["confirmed"] * 4


def test_a_sound_log_that_worked_mostly_faulty_ones_is_not_blamed():
    def in_local_time(call, serial):
        others = [qso(420 + n, other, 10 + n, serial) for n, other in enumerate((C, D, E))]
        return log(call, qso(220, F, 1, serial), *others)

    sound = log(F, qso(100, A, 1, 1), qso(100, B, 2, 1), qso(100, C, 3, 9))
    third = [qso(100, F, 9, 3), *(qso(50, f"S5{n}AA", 5, 5) for n in range(2))]
    witnesses = [
        log(call, qso(300 + n, A, 1, 10 + n), qso(300 + n, B, 2, 10 + n), *(third if call == C else ()))
        for n, call in enumerate((C, D, E))
    ]
    result = checked(sound, in_local_time(A, 1), in_local_time(B, 2), *witnesses)
    assert [call for call, each in result.items() if each.faults] == [A, B]
    assert (result[F].qsos[0].verdict, result[A].qsos[0].verdict) == ("confirmed", "wrong-time")
