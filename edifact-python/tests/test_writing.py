"""Writing with a map."""

import typing
from datetime import datetime
from decimal import Decimal

import edifact
import pytest

ORDER = """MESSAGE ORDERS
SET BGM/1001 = 220
SET UNS/0081 = S
to /UNB/0010 send
number BGM/1004
issued DTM[137]
buyer NAD[BY]/3039
"""


@pytest.fixture
def write(tmp_path):
    def run(orders, lines="line LIN/1082\nquantity LIN/QTY[21]/6060", **options):
        (tmp_path / "order.map").write_text(ORDER + lines)
        given = {"to": "A", "number": "1", "issued": "2026-03-09", "buyer": "B", "line": 1, "quantity": 1}
        messages = [given | order for order in orders]
        return edifact.write(messages, tmp_path / "order.map", release="1:1", dirs="example-guide", **options)

    return run


def test_the_envelope_comes_from_the_data_the_keywords_and_a_counter(write, tmp_path):
    count = tmp_path / "count"
    count.write_text("41")
    options = {"sender": "ME", "date": "20260309:0800", "counter": count, "application": "ORDERS"}
    with pytest.raises(edifact.Error, match="invalid-character"):
        write([{}, {"number": "Ł"}], **options)
    sent = write([{}, {"to": "C", "number": "Ł"}], transliterate=True, test=True, **options)
    assert b"UNZ+1+42'UNB+UNOC:3+ME+C+260309:0800+43++ORDERS++++1'" in sent
    assert b"BGM+220+L'" in sent
    assert count.read_text() == "43\n"


def test_a_map_that_leaves_the_line_open_is_refused(write):
    with pytest.raises(edifact.Error, match="nest them: `each LIN`"):
        write([{}], "line each LIN/1082\nquantity each LIN/QTY[21]/6060", sender="ME")


def test_microseconds_are_left_out_and_a_vast_number_is_refused(write):
    # Whole milliseconds have a format, but this guide does not list it.
    for microseconds in [123456, 123000]:
        sent = write([{"issued": datetime(2026, 3, 9, 8, 30, 0, microseconds)}], sender="ME")
        assert b"DTM+137:202603090830:203'" in sent
    for number in ["1E999999999", "1E-999999999", "NaN"]:
        with pytest.raises(ValueError, match="cannot hold"):
            write([{"quantity": Decimal(number)}], sender="ME")


def test_the_annotations_can_be_evaluated():
    for name in ["validate", "read", "select", "write", "acknowledge", "Options", "Finding"]:
        assert typing.get_type_hints(getattr(edifact, name))


def test_replies_take_their_references_from_a_counter_too(invoice, tmp_path):
    (tmp_path / "count").write_text("A09")
    replies = edifact.acknowledge(
        invoice * 2, counter=tmp_path / "count", each_message=True, dirs="example-guide"
    )
    assert (replies.count(b"UCM+"), (tmp_path / "count").read_text()) == (2, "A11\n")
    assert replies.endswith(b"UNZ+1+A11'")
