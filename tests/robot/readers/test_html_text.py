import pytest

from robot.inbound.reply import written
from robot.readers.html_text import to_text


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("<p>una\n  riga <b>sola</b></p><p>due</p>", "una riga sola\ndue"),
        ("a<div>b</div><div><br></div><div>c<br></div>d", "a\nb\n\nc\nd"),
        ("<title>x</title><style>p > a {}</style><!-- <p>x --><script>x</script>a", "a"),
        ("<![if !supportLists]>1.<![endif]> a", "1. a"),
        ("citt&agrave; &lt;CALL:4&gt; a&nbsp;&nbsp;b 3 < 4", "città <CALL:4> a  b 3 < 4"),
        ("<CALL:5>I4ZZZ <EOR>", "<CALL:5>I4ZZZ <EOR>"),
        ('<span style="white-space: pre-wrap">a  b\nc</span>', "a  b\nc"),
        ("<table><tr><td><p>a</p></td><td></td><td><p>c</p></td></tr><tr><td>d<td>e</table>", "a\t\tc\nd\te"),
        ("<table><tr><td></td><td>b</td></tr><tr><td></td><td></td><td>c</td></tr></table>", "\tb\n\t\tc"),
        ("a<blockquote>b<blockquote>c</blockquote>d</blockquote>e", "a\n> b\n> c\n> d\ne"),
        ("&#" + "9" * 5000 + "a", "a"),
    ],
)
def test_text_as_a_reader_sees_it(source, text):
    assert to_text(source) == text


@pytest.mark.parametrize(
    "source",
    [
        'B<div class="gmail_quote"><div>A</div></div>',
        '<div class="gmail_quote"><blockquote>A</blockquote><div>B</div><blockquote>C</blockquote></div>',
        '<div>B</div><div class="gmail_signature">Operatore</div>',
        '<div>B</div><div id="x_divRplyFwdMsg"><b>Lähettäjä:</b> Robot</div><div>A</div>',
        "<div>B</div><blockquote><div>A</div></div></span><div>C</div>",
    ],
)
def test_quotes_and_signatures_are_not_written(source):
    assert written(to_text(source)) == "B"
