from regalg.automata.minimization import TableFilling as TableFilling
from regalg.automata.minimization import fill_table as fill_table
