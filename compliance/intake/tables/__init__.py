"""From a CSV or a sheet, as people and spreadsheets write them, to events' fields."""
