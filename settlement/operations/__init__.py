"""Keeping an installation running: probes, the night watch, backups and database rights."""
