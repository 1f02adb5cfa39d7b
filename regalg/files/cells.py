from regalg.files.sheets import protected as protected
