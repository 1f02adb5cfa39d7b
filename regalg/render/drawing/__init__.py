"""Pictures of automata and parse trees."""
