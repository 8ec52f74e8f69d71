"""The largest logs that are read. Anything beyond them is refused before it can fill the memory."""

TEXT_BYTES = 4_000_000_000
ROWS = 25_000_000
COLUMNS = 2_000
LINE_BYTES = 1_000_000
# Rows times the columns that are read; each takes eight bytes.
READINGS = 250_000_000

WORKBOOK_BYTES = 250_000_000
WORKBOOK_UNPACKED_BYTES = 1_000_000_000
WORKBOOK_PARTS = 2_000
WORKBOOK_SHEETS = 100
# From A1 to the last row and column in use, since a sheet is held as a full rectangle.
SHEET_CELLS = 40_000_000
