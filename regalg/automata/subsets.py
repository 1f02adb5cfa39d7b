from regalg.automata.nfa import SubsetConstruction as SubsetConstruction
from regalg.automata.nfa import subset_construction as subset_construction
