"""Checking the patterns in Python source, which is never run.

| module      | job                                                      |
|-------------|----------------------------------------------------------|
| `rules`     | the rules, and the settings and comments that pick them  |
| `sources`   | finding and parsing files, notebooks and their imports   |
| `scopes`    | which assignment or import a name stands for             |
| `constants` | the value of an expression, where it is certain          |
| `callees`   | the table of the functions that take a pattern           |
| `lexers`    | the rules in Pygments' token tables                      |
| `calls`     | a module's patterns, and how each is used                |
| `checks`    | the faults of one pattern in one use                     |
| `slips`     | the spellings that were probably not meant               |
| `findings`  | the records of the result, and their text                |
| `baseline`  | the findings that a project has accepted                 |
| `linter`    | all of that over many files                              |
"""
