from regalg.files.jflap.writer import format_jflap_grammar as format_jflap_grammar
