from rules.trofei.crosscheck.report import report
from tests.support.crosscheck import A, B, checked, log, qso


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
