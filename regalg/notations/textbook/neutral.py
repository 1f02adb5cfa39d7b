from regalg.notations.textbook.printer import is_neutral as is_neutral
from regalg.notations.textbook.printer import print_neutral as print_neutral
