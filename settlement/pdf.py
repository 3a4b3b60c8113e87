"""What our PDF documents share. Every text is escaped, since ReportLab reads markup."""

import io
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import font_roboto
from reportlab.lib import colors
from reportlab.lib.pagesizes import LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable, Paragraph, SimpleDocTemplate, Table

MARGIN = 64
WIDTH = LETTER[0] - 2 * MARGIN - 12
_QUIET = colors.HexColor("#555e6b")


@cache
def _styles() -> dict[str, ParagraphStyle]:
    # PDF's built-in fonts stop at Western European letters.
    for name in ("Roboto", "RobotoBold"):
        pdfmetrics.registerFont(TTFont(name, font_roboto.font_files[name]))
    body = ParagraphStyle("body", fontName="Roboto", fontSize=10, leading=14.5, spaceAfter=6)
    cell = ParagraphStyle("cell", body, fontSize=8.5, leading=11, spaceAfter=0)
    return {
        "body": body,
        "title": ParagraphStyle(
            "title", body, fontName="RobotoBold", fontSize=16, leading=20, spaceAfter=10
        ),
        "heading": ParagraphStyle(
            "heading",
            body,
            fontName="RobotoBold",
            fontSize=11,
            spaceBefore=10,
            spaceAfter=3,
            keepWithNext=True,
        ),
        "small": ParagraphStyle("small", cell, textColor=_QUIET, spaceAfter=4),
        "cell": cell,
        "figure": ParagraphStyle("figure", cell, alignment=2),
    }


def text(words: str, style: str = "body", link: str | None = None) -> Paragraph:
    markup = escape(words).replace("\n", "<br/>")
    return Paragraph(
        f'<a href={quoteattr(link)} color="#1d4ed8">{markup}</a>' if link else markup,
        _styles()[style],
    )


def table(
    rows: Sequence[Sequence[str]],
    shares: Sequence[int],
    figures: Collection[int] = (),
    header: bool = True,
    links: Mapping[str, str] = {},
) -> Table:
    cells = [
        [
            text(cell, "figure" if index in figures else "cell", links.get(cell))
            for index, cell in enumerate(row)
        ]
        for row in rows
    ]
    style: list[Any] = [
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 0), (-1, -1), 0.3, colors.lightgrey),
    ]
    style += [(side, (0, 0), (-1, -1), 3) for side in ("LEFTPADDING", "RIGHTPADDING")]
    if header:
        style.append(("BACKGROUND", (0, 0), (-1, 0), colors.whitesmoke))
    widths = [WIDTH * share / sum(shares) for share in shares]
    return Table(cells, widths, style=style, repeatRows=int(header), spaceAfter=8, splitInRow=1)


def document(title: str, story: list[Flowable]) -> bytes:
    """The same story always gives the same bytes."""

    def footer(canvas: Any, _: Any) -> None:
        canvas.setFont("Roboto", 8)
        canvas.setFillColor(_QUIET)
        canvas.drawString(MARGIN + 6, 36, title)
        canvas.drawRightString(LETTER[0] - MARGIN - 6, 36, f"Page {canvas.getPageNumber()}")

    buffer = io.BytesIO()
    margins: dict[str, Any] = dict.fromkeys(
        ("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN
    )
    SimpleDocTemplate(buffer, pagesize=LETTER, title=title, invariant=True, **margins).build(
        story, onFirstPage=footer, onLaterPages=footer
    )
    return buffer.getvalue()
