"""The sales to each buyer in an archive of many files, on Dask: python archive.py FOLDER

This runs on the cores of one machine. With a `dask.distributed.Client`, it runs on a cluster whose
workers have the package, the directories and the files.
"""

import sys
from decimal import Decimal
from pathlib import Path
from typing import Any

import dask.bag
import edifact

COLUMNS = {"buyer": "NAD[BY]/3039", "total": "MOA[86]/5004"}


def invoices(file: Path) -> list[dict[str, Any]]:
    """The rows of a sound file. Each process loads a directory once, however many files it reads."""
    try:
        return list(edifact.select(file, COLUMNS, message="INVOIC", dirs="example-guide"))
    except edifact.Error as error:
        print(f"left out: {error}", file=sys.stderr)
        return []


def add(total: Decimal, invoice: dict[str, Any]) -> Decimal:
    return total + Decimal(invoice["total"])


if __name__ == "__main__":
    files = dask.bag.from_sequence(sorted(Path(sys.argv[1]).glob("*.edi")), partition_size=100)
    totals = files.map(invoices).flatten().foldby("buyer", add, Decimal(), Decimal.__add__, Decimal())
    for buyer, total in sorted(totals.compute()):
        print(buyer, total)
