import pytest

from formal.models import ModelError, load


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def refusal(write):
    """The (line, cause) with which a file is refused."""

    def refusal(name, content):
        path = write(name, content)
        with pytest.raises(ModelError) as caught:
            load(path)
        assert caught.value.file == str(path)
        return caught.value.line, caught.value.cause

    return refusal
