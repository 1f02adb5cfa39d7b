from regalg.automata.products import isomorphism as isomorphism
