"""Backups that do not depend on the database system or on the release that reads them."""
