"""The worked report: one HTML page that needs no network."""
