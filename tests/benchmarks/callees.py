"""Compare lint's table of callees with the signatures of the libraries that are installed.

python -m tests.benchmarks.callees
"""

import inspect
import pydoc
import sys

from regalg.linting.callees import KNOWN


def located(name):
    if name.startswith(".str."):
        return pydoc.locate("pandas.core.strings.accessor.StringMethods" + name.removeprefix(".str"))
    return pydoc.locate("unittest.TestCase" + name if name[0] == "." else name)


def fault_in(callee, function):
    parameters = inspect.signature(function.__init__ if inspect.isclass(function) else function).parameters
    names = [name for name in parameters if name != "self"]
    listed = [name for name, _ in callee.roles]
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())
    is_in_order = names[: callee.positional] == listed[: callee.positional]
    return None if is_in_order and (takes_any or set(listed) <= set(names)) else f"takes {names}"


def main():
    faults = 0
    for callee in KNOWN:
        function = located(callee.name)
        fault = function and fault_in(callee, function)
        faults += bool(fault)
        print(f"{callee.name}: {fault or ('agrees' if function else 'not installed')}")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
