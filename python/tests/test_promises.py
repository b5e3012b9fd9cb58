"""What later versions must keep. Fixtures may be added, and must never be changed."""

from pathlib import Path

from released_names import facts


def test_every_released_name_keeps_its_signature():
    fixtures = (Path(__file__).parent / "fixtures").glob("*.txt")
    released = {line for own in fixtures for line in own.read_text().splitlines()}
    assert released and sorted(released.difference(facts())) == []
