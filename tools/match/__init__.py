"""./run match: python-chess referees games between `cutnode uci` and another engine."""
