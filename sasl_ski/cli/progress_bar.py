"""A bar for work whose length is known, on standard error and on a terminal only."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sasl_ski.cli import terminal


@contextmanager
def progress_bar(description: str, total: int) -> Iterator[Callable[..., None]]:
    """Gives `advance(done=1, description=None)`. The bar is erased at the end.

    It is redrawn only by `advance`, so no thread disturbs a timing; `advance(0)` just redraws.
    """
    if not terminal.is_interactive():
        yield lambda done=1, description=None: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    with Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True, no_color=not terminal.is_coloured()),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    ) as progress:
        task = progress.add_task(description, total=total)

        def advance(done: int = 1, description: str | None = None) -> None:
            progress.update(task, advance=done, description=description, refresh=True)

        yield advance
