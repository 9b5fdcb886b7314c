"""A kernel that another kernel calls is translated, but optimised and turned into machine code only as a part of it.

numba would do both for each function by itself, and then again for every caller above it.
"""

from collections.abc import Callable, Mapping
from typing import Any

from llvmlite import ir
from numba import extending
from numba.core import codegen, compiler, types, typing, utils
from numba.core.registry import cpu_target
from numba.core.types.containers import StarArgTuple
from numba.core.types.misc import unliteral


class _Unoptimised(codegen.JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self.codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _translated(function: Callable[..., Any], options: Mapping[str, Any], arguments: tuple[Any, ...]) -> Any:
    flags, context = compiler.Flags(), cpu_target.target_context
    cpu_target.options.parse_as_flags(flags, {**options, "nopython": True, "no_cpython_wrapper": True})
    flags.no_compile = True
    library = _Unoptimised(context.codegen(), function.__qualname__)
    result = compiler.compile_extra(cpu_target.typing_context, context, function, arguments, None, flags, {}, library)
    context.insert_user_function(result.fndesc, result.fndesc, [library])
    return result


def callee_type(function: Callable[..., Any], options: Mapping[str, Any]) -> Any:
    """What numba takes the function for, where a kernel names it."""
    results: dict[tuple[Any, ...], Any] = {}
    python_signature = utils.pysignature(function)

    class Callee(typing.templates.AbstractTemplate):
        key = function

        def generic(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
            # Constants count as variables, or each would get a version of its own.
            kinds = tuple(map(unliteral, python_signature.bind(*arguments, **keywords).args))
            if kinds not in results:
                results[kinds] = _translated(function, options, kinds)
            return results[kinds].signature.replace(pysig=python_signature)

        def get_impl_key(self, signature: Any) -> Any:
            return results[signature.args].fndesc

    return types.Function(Callee)


@extending.intrinsic
def call_at(_: Any, address: Any, *arguments: Any) -> Any:
    """Call the kernel at an address, which returns nothing. Its exceptions pass on, as those of any call do."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        convention, given = context.call_conv, [builder.extract_value(values[1], at) for at in range(len(arguments))]
        callee = builder.inttoptr(values[0], ir.PointerType(convention.get_function_type(types.none, arguments)))
        status, _ = convention.call_function(builder, callee, types.none, arguments, given)
        with builder.if_then(status.is_error, likely=False):
            convention.return_status_propagate(builder, status)
        return context.get_dummy_value()

    return types.none(address, StarArgTuple.from_types(arguments)), generate


def call_at_type() -> Any:
    cpu_target.typing_context.refresh()  # or it would not yet know of it
    return cpu_target.typing_context.resolve_value_type(call_at)
