from regalg.render.latex import typewriter as typewriter
