from regalg.render.drawing.formats import to_mermaid as to_mermaid
