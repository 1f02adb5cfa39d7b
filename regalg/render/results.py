from regalg.render.working import render_result as render_result
