"""The shortener: the shortest Python pattern that can be found for the same strings.

`shortening` is the way in, and `pipeline` runs the stages and proves the result. `rewriter` applies rules
to the pattern tree. Those of `counting`, `choices` and `ends` are laws; those of `subsumption` need a proof
from `inclusion`; and those of `resynthesis` build a part anew. `long_choices` factors lists of words.
`step_list` has the steps that were taken.

`growth_guard` keeps a result from being slower in `re` than its source, and `reprinting` does so for one that
is printed from a term. `side_effects` finds what else has changed, for the note.
"""
