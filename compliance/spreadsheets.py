"""Tables on their way out to a spreadsheet."""


def as_text(cell: str) -> str:
    """A spreadsheet runs a CSV cell that starts like a formula; an apostrophe keeps it text."""
    return (
        f"'{cell}" if cell.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r", "\n")) else cell
    )
