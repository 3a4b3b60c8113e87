"""Workbooks as Excel saves them. A cell is a value, or a value and its number format."""

import io
from datetime import date

import xlsxwriter
import xlwt


def _cells(rows):
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            value, style = cell if isinstance(cell, tuple) else (cell, "General")
            if value not in (None, ""):
                yield y, x, value, "m/d/yy h:mm" if isinstance(cell, date) else style


def xlsx(sheets, **options):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for y, x, value, style in _cells(rows):
                sheet.write(y, x, value, book.add_format({"num_format": style}))
    return buffer.getvalue()


def xls(sheets):
    buffer, book = io.BytesIO(), xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for y, x, value, style in _cells(rows):
            sheet.write(y, x, value, xlwt.easyxf(num_format_str=style))
    book.save(buffer)
    return buffer.getvalue()
