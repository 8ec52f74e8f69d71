"""One module for each command. Its docstring is its help; it defines `configure` and `run`."""


def harmless(text: str) -> str:
    """Text from a stranger's file must not steer the terminal."""
    return "".join(each if each.isprintable() else "?" for each in text)
