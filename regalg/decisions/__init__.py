"""Questions about languages, answered lazily and with a shortest witness."""
