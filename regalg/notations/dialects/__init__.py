"""The patterns of other engines than Python's: JavaScript, RE2 and Go, and Rust.

| module                      | job                                                            |
|-----------------------------|----------------------------------------------------------------|
| `table`                     | what each dialect has, as data                                 |
| `scanner`                   | tokens, where the engines agree                                |
| `javascript`, `re2`, `rust` | tokens and classes, where they do not                          |
| `parser`                    | tokens to a pattern tree, and what the tree cannot tell        |
| `sizes`                     | the limits on a compiled pattern                               |
| `texts`                     | code units, surrogates, and characters that an engine lacks    |
| `classes`, `printer`        | a set, and a tree, as text that several dialects read alike    |
"""
