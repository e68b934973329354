"""Makes Pyodide a safe place for the jobs: guards its stack, and lets the page interrupt them."""

import ctypes
import gc
import itertools
import json
import signal
import sys
from collections.abc import Callable
from types import FrameType

from jobs import Page, answer

# The browser's stack overflows long before Pyodide's does, so Python is told that it has only this
# much. With tools/runtime.mjs, that frees a chain of objects 400 links at a time.
_STACK_BYTES = 128 * 1024
# A dead machine is in a cycle, and holds tens of megabytes that Python's collector knows nothing
# of. Left to that, they would fill WebAssembly's addresses in a hundred runs.
_JOBS_BETWEEN_COLLECTIONS = 12
_jobs = itertools.count(1)
_DELICATE = ("importlib", "_frozen_importlib", "zipimport", "sasl_ski.watchdog")


def _interrupt(number: int, frame: FrameType | None) -> None:
    """Loading a module or checking a limit is not cut short. The signal will come again."""
    is_in_job = False
    while frame:
        if frame.f_globals.get("__name__", "").startswith(_DELICATE):
            return
        is_in_job |= frame.f_code is answer.__code__
        frame = frame.f_back
    if is_in_job and not isinstance(sys.exception(), KeyboardInterrupt):
        raise KeyboardInterrupt


def start(stack_base: int) -> Callable[[str, Page], str]:
    api = ctypes.pythonapi
    state, end = api.PyThreadState_Get(), stack_base - _STACK_BYTES
    api.PyUnstable_ThreadState_SetStackProtection(state, end, _STACK_BYTES)
    signal.signal(signal.SIGINT, _interrupt)
    return _guarded


def _guarded(request: str, page: Page) -> str:
    if next(_jobs) % _JOBS_BETWEEN_COLLECTIONS == 0:
        gc.collect()
    try:
        return answer(request, page)
    except KeyboardInterrupt:
        return json.dumps({"stopped": True})
    except (RecursionError, MemoryError) as error:
        lack = "memory" if isinstance(error, MemoryError) else "stack"
        message = f"the browser has too little {lack} for this program"
        return json.dumps({"error": {"message": message, "report": f"error: {message}"}})
