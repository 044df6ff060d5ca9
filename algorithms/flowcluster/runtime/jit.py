"""The one way that a function is compiled."""

import logging
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core import caching, event
from numba.core.runtime import rtsys
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])
_OUR_MODULES: set[str] = set()


def compiled(function: Function) -> Function:
    """Compile on first use, without the GIL, and keep the machine code on disk."""
    return _compile(function)


def compiled_in_place(function: Function) -> Function:
    """Compile a function that allocates nothing.

    It then counts no references to its arrays: atomic steps that threads would fight over.
    """
    return _compile(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile a part of an inner loop into its caller, since a call would cost more than it."""
    return _compile(function, _nrt=False, forceinline=True)


@intrinsic  # type: ignore[untyped-decorator]
def short_loop(_: Any) -> Any:
    """Keep LLVM from unrolling or vectorising the loop, of a few turns, that calls this.

    Both add branches on the loop's length, which are mispredicted more often than they pay.
    """

    def emit(context: Any, builder: Any, *_: Any) -> Any:
        nothing = ir.FunctionType(ir.VoidType(), [])
        builder.asm(nothing, "", "", [], side_effect=True).attributes.add("convergent")
        return context.get_dummy_value()

    return numba.none(), emit


def _compile(function: Function, **extra: bool) -> Function:
    _OUR_MODULES.add(function.__module__)
    settings = {"nogil": True, "error_model": "numpy", **extra}
    dispatcher = numba.njit(**settings)(function)
    # RuntimeError means that Numba found no folder that it may write to.
    with suppress(RuntimeError):
        dispatcher._cache = _ForgivingCache(function)
    return cast(Function, dispatcher)


class _ForgivingCache(caching.FunctionCache):  # type: ignore[misc]
    """Numba's cache of machine code, in which a fault costs only a compilation."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            # Numba would first import all that it needs to compile, which is most of a short run.
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """A listener that says once why the first run pauses."""

    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].__module__ in _OUR_MODULES:
            self.said = True
            logging.getLogger("flowcluster").info("Compiling the kernel for this machine (once)")

    def on_end(self, _: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
