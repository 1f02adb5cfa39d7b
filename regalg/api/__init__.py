"""The one front door, shared by the commands, the library and the web page.

`operands.read_operands` turns text and files into `Operands`. Each job has a module with three things: its
record, which is an `answers.Answer`; a function `JOB_answer` from `Operands` to that record; and the
library's function. `output` turns any answer into text, JSON or a file. Nothing here prints.
"""
