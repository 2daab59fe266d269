from cutnode import Position

TRIVIAL = Position("tree", [[3, 5], [2, 9]])
# The empty 9x9 board, which no search finishes.
ENDLESS = Position("connect4:9x9")
