"""The most that a file may hold. Each is well above real use."""

MB = 1 << 20
FILE_BYTES = 1000 * MB
UNZIPPED_BYTES = 2000 * MB
# A workbook keeps its texts in memory while it is read.
WORKBOOK_BYTES = 300 * MB
PAGE_BYTES = 5 * MB
# NYISO's bid file shrinks 32 times. This binds only what unzips to more than UNZIPPED_FREELY.
SHRINKAGE = 300
UNZIPPED_FREELY = 50 * MB
ZIP_MEMBERS = 5000
ZIPS_DEEP = 2
LINE_CHARACTERS = 1_000_000
COLUMNS = 1000
SHEET_ROWS = 1_048_576
# After this many, reading on would only keep the user waiting.
ERRORS = 10_000
JSON_DEEP = 20
