from regalg.render.steps.matches import change_blocks as change_blocks
