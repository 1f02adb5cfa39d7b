from regalg.render.drawing.formats import to_dot as to_dot
