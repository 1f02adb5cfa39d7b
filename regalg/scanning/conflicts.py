from regalg.scanning.scanner import Conflicts as Conflicts
from regalg.scanning.scanner import Overlap as Overlap
