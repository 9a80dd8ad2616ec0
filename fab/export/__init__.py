"""The writers of the pack. None knows which collector it has."""
