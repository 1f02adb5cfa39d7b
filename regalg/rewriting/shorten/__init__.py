"""The shortener: the shortest Python pattern that can be found for the same strings.

`shortening` is the way in: it runs the stages and proves the result. `rewriter` applies rules
to the pattern tree: the `laws`; those of `subsumption`, which need a proof from `inclusion`; and those of
`resynthesis`, which build a part anew. `long_choices` factors lists of words.

`reprinting` keeps a result that is printed from a term from being slower in `re` than its source.
`side_effects` finds what else has changed, for the note.
"""
