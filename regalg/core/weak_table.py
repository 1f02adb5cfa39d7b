from regalg.core.interning import live_terms as live_terms
