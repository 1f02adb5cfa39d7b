from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from regalg.notes import collected, gathered, note, sent_to


def test_only_the_innermost_block_hears_and_a_note_that_nobody_hears_is_a_warning():
    with collected() as outer:
        with collected() as inner:
            note("kept {as it is}")
            note("kept {as it is}")
        note("after")
    assert (list(outer), list(inner)) == (["after"], ["kept {as it is}"])
    with pytest.warns(UserWarning, match="kept") as caught:
        inner.pass_on()
    assert [warning.filename for warning in caught] == [__file__]


def test_like_notes_come_as_one_even_before_an_error():
    def read():
        for line in range(1, 10):
            with collected() as tentative:
                note("line{s} {items} {is} skipped", line)
            tentative.pass_on()
        raise ValueError("unreadable")

    heard = []
    with sent_to(heard.append), pytest.raises(ValueError, match="unreadable"), gathered():
        read()
    assert heard == ["lines 1, 2, 3, 4, 5, 6 and 3 more are skipped"]


def test_a_listener_may_give_notes_of_its_own():
    with collected() as notes, sent_to(lambda text: note(f"a.txt: {text}")), sent_to(None):
        note("line{s} {items} {is} odd", 0)
    assert list(notes) == ["a.txt: line 0 is odd"]


def test_threads_hear_only_their_own():
    both_listen = Barrier(2)

    def job(name):
        with collected() as notes:
            both_listen.wait()
            note(name)
            both_listen.wait()
        return list(notes)

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(job, "ab")) == [["a"], ["b"]]
