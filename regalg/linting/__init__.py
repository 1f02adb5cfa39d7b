"""Checking the patterns in Python source, which is never run.

| module      | job                                                      |
|-------------|----------------------------------------------------------|
| `rules`     | the rules, and the settings and comments that pick them  |
| `scopes`    | which assignment or import a name stands for             |
| `constants` | the value of an expression, where it is certain          |
| `calls`     | the calls of `re`, and how each compiled pattern is used |
| `checks`    | the faults of one pattern in one use                     |
| `findings`  | the records of the result, and their text                |
| `linter`    | finding and parsing files, and all of that over them     |
"""
