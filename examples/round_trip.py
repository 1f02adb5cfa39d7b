"""Take an expression to its minimal DFA and back. It prints:

NFA: 11 states, DFA: 5, minimal DFA: 4
by elimination: (a+b)*abb
by Kleene's recursion: (a+b)*abb
"""

import regalg

nfa = regalg.thompson("(a|b)*abb")
dfa = nfa.determinize()
minimal = dfa.minimize()
print(f"NFA: {len(nfa.states)} states, DFA: {len(dfa.states)}, minimal DFA: {len(minimal.states)}")
print("by elimination:", regalg.state_elimination(minimal))
print("by Kleene's recursion:", regalg.kleene(minimal))
