from rules import memo


def test_a_memo_works_each_value_out_once_until_it_is_full(monkeypatch):
    monkeypatch.setattr(memo, "_MOST", 2)
    asked = []

    @memo.memo
    def shout(text):
        asked.append(text)
        return text.upper()

    assert "".join(map(shout, "ababcca")) == "ABABCCA"
    assert asked == ["a", "b", "c", "a"]
