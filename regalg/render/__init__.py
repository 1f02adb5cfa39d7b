"""Tables, working, pictures and reports."""
