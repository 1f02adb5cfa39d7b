from regalg.render.steps.to_automata import complement_blocks as complement_blocks
from regalg.render.steps.to_automata import product_blocks as product_blocks
from regalg.render.steps.to_automata import reversal_blocks as reversal_blocks
