import pytest

from regalg.files.loading import load


@pytest.fixture
def notes():
    return []


@pytest.fixture
def opened(tmp_path, notes):
    """Load text or bytes as a file with the given ending."""

    def opened(suffix, content, **options):
        path = tmp_path / f"sample{suffix}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path, on_note=notes.append, **options)

    return opened
