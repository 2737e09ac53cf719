"""Workbooks and CSV files, and the import and export of a term in every format."""
