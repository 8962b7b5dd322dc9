"""The lines of some invoices in a Polars frame: python frame.py FILE..."""

import sys

import edifact
import polars

COLUMNS = {"issued": "/DTM[137]", "gtin": "7140", "amount": "MOA[203]/5004"}

# For your own files, leave `dirs` out: the stored releases are found.
rows = (row for file in sys.argv[1:] for row in edifact.select(file, COLUMNS, "LIN", dirs="example-guide"))
frame = polars.DataFrame(rows, schema={"issued": polars.Date, "gtin": str, "amount": polars.Decimal(scale=2)})
print(frame.group_by("gtin").agg(polars.sum("amount")).sort("gtin").write_csv(), end="")
