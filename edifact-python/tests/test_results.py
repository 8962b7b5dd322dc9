"""The functions give what the command gives."""

import dataclasses
import io
import json
import logging
import pickle
import shutil
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from pathlib import Path

import edifact
import pytest

GUIDE = {"dirs": "example-guide"}
MAP = "edi/invoice.map"


def lines(output):
    return [json.loads(line) for line in output.splitlines()]


def test_validate(command, invoice, faulty):
    mailbox = invoice + faulty.replace(b"BGM+380", b"BGM+999")
    found = edifact.validate(mailbox, profile="eancom", deny="unknown-code", **GUIDE)
    printed = lines(command("validate --format json --profile eancom --deny unknown-code", mailbox))
    assert {"unknown-code", "invalid-date", "profile-required"} <= {finding.rule for finding in found}
    fields = [
        {key: value for key, value in dataclasses.asdict(it).items() if value is not None} for it in found
    ]
    assert fields == [{key: value for key, value in it.items() if key != "file"} for it in printed]


def test_read_and_write(command, invoice):
    unknown = invoice.replace(b"INVOIC:1", b"INVOIC:9").replace(b"Oak", b"Ch\xeane")
    mailbox = invoice * 2 + unknown + invoice.replace(b"CUX+2:EUR", b"CUX+2:EUR+X")
    messages = list(edifact.read(mailbox, allow="extra-element", **GUIDE))
    assert messages == lines(command("json --allow extra-element", mailbox))
    assert edifact.write(messages, lines=True, allow="extra-element", **GUIDE) == mailbox


def test_a_map_has_decimals_and_dates_in_both_directions(command, invoice):
    [message] = edifact.read(invoice, map=MAP, **GUIDE)
    assert (message["issued"], message["total"]) == (date(2026, 3, 8), Decimal("75.75"))
    assert str(message["lines"][0]["amount"]) == "54.00"
    envelope = {"sender": "A", "recipient": "B", "reference": "R", "date": datetime(2026, 3, 9, 8, 0)}
    flags = "--as 1:1 --sender A --recipient B --reference R --date 20260309:0800"
    expected = command(f"from-json --map {MAP} {flags}", command(f"json --map {MAP}", invoice))
    assert b"MOA+203:54.00'" in expected
    assert edifact.write([message], map=MAP, release="1:1", **envelope, **GUIDE) == expected
    message["total"] = Decimal("1E+3")
    assert b"MOA+86:1000'" in edifact.write(message, map=MAP, as_="1:1", **envelope, **GUIDE)
    del message["lines"][1]["gtin"]
    with pytest.raises(edifact.Error) as raised:
        edifact.write([message], map=MAP, release="1:1", **envelope, **GUIDE)
    assert [(it.rule, it.path) for it in raised.value.findings] == [("missing-value", "$.lines[1].gtin")]


def test_select(invoice):
    columns = {"gtin": "7140", "price": "PRI[AAA]/5118", "gross": "PRI[AAB]/5118", "from": "/UNB/0004"}
    assert list(edifact.select(invoice, columns, each="LIN", **GUIDE)) == [
        {"gtin": "5412345111115", "price": Decimal("4.50"), "gross": None, "from": "5412345000013"},
        {"gtin": "5412345222224", "price": Decimal("7.25"), "gross": None, "from": "5412345000013"},
    ]
    assert list(edifact.select(invoice, ["BGM/1004"], message="ORDERS", **GUIDE)) == []
    with pytest.raises(edifact.Error, match=r"nearest path that works is `NAD\[BY\]/3039`"):
        list(edifact.select(invoice, ["NAD[BY]/3093"], **GUIDE))


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        (b"202603081430:203", datetime(2026, 3, 8, 14, 30)),
        (b"202603082400:203", datetime(2026, 3, 9)),
        (b"202603081430?+01:303", datetime(2026, 3, 8, 14, 30, tzinfo=timezone(timedelta(hours=1)))),
        (b"1430:401", time(14, 30)),
        (b"2026030120260331:718", "2026-03-01/2026-03-31"),
        (b"202610:616", "2026-W10"),
        (b"00000101:102", "0000-01-01"),
    ],
)
def test_dates(invoice, sent, expected):
    [row] = edifact.select(invoice.replace(b"20260308:102", sent), {"at": "DTM[137]"}, **GUIDE)
    assert (row["at"], type(row["at"])) == (expected, type(expected))


def test_acknowledge(command, invoice, faulty):
    reply = edifact.acknowledge(invoice + faulty, reference="A1", date="20260309:0900", **GUIDE)
    assert b"UCD+12" in reply
    assert reply == command("ack --reference A1 --date 20260309:0900", invoice + faulty)
    assert edifact.acknowledge(reply) == b""
    with pytest.raises(edifact.Error):
        edifact.acknowledge(b"a letter")


@pytest.mark.parametrize("map", [None, MAP])
def test_a_bad_message_is_withheld_and_the_batch_goes_on(invoice, map):
    bad_message = invoice.replace(b"UNT+22", b"UNT+9")
    mailbox = invoice + bad_message + invoice.replace(b"UNZ+1", b"UNZ+2") + invoice
    errors = []
    assert len(list(edifact.read(mailbox, map, on_error=errors.append, **GUIDE))) == 3
    assert [(it.findings[0].segment, it.row is None) for it in errors] == [("UNT", False), ("UNZ", True)]
    messages = edifact.read(bad_message + invoice, map, **GUIDE)
    with pytest.raises(edifact.Error, match="count-mismatch"):
        next(messages)
    assert len(list(messages)) == 1


def test_warnings_are_logged_once(invoice, caplog):
    with caplog.at_level(logging.WARNING, "edifact"):
        assert len(list(edifact.read(invoice.replace(b"BGM+380", b"BGM+999") * 3, **GUIDE))) == 3
    assert [message.endswith("[unknown-code]") for message in caplog.messages] == [True]


def test_results_can_be_pickled(faulty):
    with pytest.raises(edifact.Error) as raised:
        list(edifact.read(faulty, **GUIDE))
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (str(copy), copy.findings, copy.row) == (
        str(raised.value),
        raised.value.findings,
        raised.value.row,
    )
    assert copy.findings[0].rule == "invalid-date"


def test_sources(faulty):
    path = Path("samples/faulty.edi")
    for source in (str(path), path, faulty, bytearray(faulty), io.BytesIO(faulty)):
        assert [finding.line for finding in edifact.validate(source, **GUIDE)] == [4]
    assert edifact.validate(path, **GUIDE)[0].file == str(path)


@pytest.mark.parametrize(
    ("source", "options", "kind", "words"),
    [
        ("nowhere.edi", {}, FileNotFoundError, "nowhere.edi"),
        ("UNB+UNOC:3+A+B'", {}, ValueError, "as bytes"),
        (io.StringIO("UNB"), {}, TypeError, "binary mode"),
        (7, {}, TypeError, "not int"),
        (b"", {"allow": "too-lung"}, ValueError, "too-lung"),
        (b"", {"dir": "example-guide"}, TypeError, "'dir'"),
        (b"", {"dirs": "D96A"}, OSError, "edifact dirs fetch D96A"),
        (b"", {"profile": "samples/invoice.edi"}, edifact.Error, "invoice.edi:1"),
        (b"", {"limits": {"size": 1}}, ValueError, "no limit"),
    ],
)
def test_wrong_use_says_why(source, options, kind, words):
    with pytest.raises(kind, match=words):
        edifact.validate(source, **options)


def test_the_store_is_found_and_a_changed_file_is_loaded_again(invoice, tmp_path):
    assert [finding.rule for finding in edifact.validate(invoice)] == ["no-directory"]
    (tmp_path / "store").mkdir()
    shutil.copy("../directories/tables/example-guide.txt", tmp_path / "store")
    assert edifact.validate(invoice) == []
    for name in ("number", "id"):
        (tmp_path / "own.map").write_text(f"MESSAGE INVOIC\n{name} BGM/1004")
        assert list(edifact.read(invoice, tmp_path / "own.map")) == [{name: "IN-2026-0042"}]


def test_a_map_is_loaded_once(invoice, tmp_path, monkeypatch):
    path = shutil.copy(MAP, tmp_path)
    first = list(edifact.read(invoice, path, **GUIDE))
    for loader in ("Map", "Directories"):
        monkeypatch.setattr(edifact._native, loader, None)
    assert list(edifact.read(invoice, path, **GUIDE)) == first
