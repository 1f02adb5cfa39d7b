"""Match order: which match a backtracking engine finds, and whether two patterns always find the same.

`decision` and `participation` ask the questions. They rest on these, lowest first:

| module         | job                                                                                |
|----------------|------------------------------------------------------------------------------------|
| `threads`      | what remains of a pattern, and its moves in order of trial                         |
| `normal_form`  | equal parts made one object, which is quick where two patterns are mostly alike    |
| `conditions`   | "this thread succeeds and those fail", and what a letter leaves of such a formula  |
| `product`      | the winning paths of two patterns, and the search for a text on which they differ  |
| `engine`       | `fullmatch`, `match`, `search` and `finditer` in those terms                       |
"""
