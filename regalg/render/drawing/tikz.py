from regalg.render.drawing.formats import to_tikz as to_tikz
from regalg.render.drawing.formats import to_tikz_document as to_tikz_document
