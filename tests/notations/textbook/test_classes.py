import pytest

import regalg


@pytest.mark.parametrize(
    ("pattern", "textbook"),
    [
        (r"\w", r"[\w]"),
        (r"\d", r"[\d]"),
        (r"\S", r"[^\s]"),
        (r"[\w\s.-]", r"[\w\s\-.]"),
        (r"[^\W\d_]", r"[^\W\d_]"),
        (r"[^\D0]", r"[^\D0]"),
        (r"[\\dw]", r"[\\dw]"),
        (r"(?a)\d", "[0-9]"),
    ],
)
def test_categories_are_written_and_read_back(pattern, textbook):
    term = regalg.parse(pattern, syntax="python")
    assert str(term) == textbook
    assert regalg.parse(textbook) is regalg.parse(term.to_string("latex")) is term


@pytest.mark.parametrize("text", [r"[\d-z]", r"[a-\w]"])
def test_a_category_cannot_end_a_range(text):
    with pytest.raises(regalg.ParseError, match="no range"):
        regalg.parse(text)


@pytest.mark.parametrize("text", ["[ ]", "[^ ]"])
def test_a_class_of_white_space_is_refused(text):
    with pytest.raises(regalg.ParseError, match="lists no character"):
        regalg.parse(text)
