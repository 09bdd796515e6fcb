from msgspec.structs import replace

from rules.trofei.crosscheck.attention import for_the_manager
from rules.trofei.crosscheck.report import report
from tests.support.crosscheck import CONTEST, A, B, checked, log, qso


def report_of_a(ours, theirs):
    return report(checked(log(A, *ours), theirs)[A])


def test_a_missing_suffix_is_noted():
    [note] = report_of_a([qso(60, B, 1, 7)], log(f"{B}/5", qso(60, A, 7, 1))).notes
    assert (note.finding.code, note.finding.values["right"]) == ("other-suffix", f"{B}/5")


def test_a_wrong_time_says_by_how_much():
    [lost] = report_of_a([qso(60, B, 1, 7)], log(B, qso(71, A, 7, 1))).lost
    assert (lost.finding.values["minutes"], lost.partner_line) == (11, f"71;{A};7;1;JN45AA")


def test_a_qso_not_in_the_log_shows_the_partners_other_line():
    [lost] = report_of_a([qso(60, B, 1, 7)], log(B, qso(300, A, 30, 40))).lost
    assert (lost.finding.code, lost.partner_line) == ("not-in-log", f"300;{A};30;40;JN45AA")


def test_a_dupe_names_the_line_that_scored():
    [lost] = report_of_a([qso(60, B, 1, 7), qso(90, B, 2, 9)], log(B, qso(60, A, 7, 1))).lost
    assert (lost.finding.line, lost.finding.values["scored_line"]) == (2, 1)


def test_how_others_miscopied_leaves_out_what_they_left_empty():
    [remark] = report_of_a([qso(60, B, 1, 7)], log(B, qso(60, A, 7, 2))).miscopied
    assert (remark.finding.values["logged"], remark.finding.values["right"]) == ("2", "1")
    assert report_of_a([qso(60, B, 1, 7)], log(B, qso(60, A, 7, ""))).miscopied == ()


def test_qsos_are_quoted_as_written_even_where_they_share_a_line():
    ours = log(A, qso(60, B, 1, 8), qso(70, "QRZ", 2, 3), qso(90, B, 3, 9, dupe=True))
    pasted = [replace(each, line=min(each.line, 2)) for each in ours.log.qsos]
    ours = replace(ours, log=replace(ours.log, qsos=tuple(pasted)))
    result = checked(ours, log(B, qso(60, A, 7, 1)))
    assert [(lost.finding.sent, lost.partner_line) for lost in report(result[A]).lost] == [
        (f"60;{B};1;8;JN46AG", f"60;{A};7;1;JN45AA"),
        (f"90;{B};3;9;JN46AG", None),
    ]
    [odd] = for_the_manager(list(result.values()), CONTEST.book.crosscheck)
    assert (odd.code, odd.sent) == ("not-a-call", "70;QRZ;2;3;JN76GB")


def test_released_programs_can_still_pack_a_log_and_quote_from_it():
    packed = log(A, qso(60, B, 1, 8)).packed()
    assert packed.quote(packed.log.qsos[0]) == f"60;{B};1;8;JN46AG"
