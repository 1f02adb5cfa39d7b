from regalg.automata.products import ACCEPTANCE as ACCEPTANCE
from regalg.automata.products import complement as complement
from regalg.automata.products import product as product
