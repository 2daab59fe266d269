"""Plays any of the server's games against you. Type a move, "hint" or "quit"."""

import argparse
import os
import random
import sys

import cutnode


def ask_for_move(
    engine: cutnode.Client, game: cutnode.Position, seconds: float
) -> cutnode.Position | None:
    """The position after the person's move, or None if they leave."""
    while True:
        print("Your move: ", end="", flush=True)
        line = sys.stdin.readline()
        typed = line.strip()
        if not line or typed == "quit":
            return None
        if typed == "hint":
            for hint in engine.search(game, top_moves=3, time_limit=seconds).moves:
                print(f"{hint.move}: {hint.outcome.summary}")
        elif typed:
            try:
                engine.describe(game.play(typed))
                return game.play(typed)
            except cutnode.InvalidInputError as error:
                print(error)


def play(engine: cutnode.Client, args: argparse.Namespace) -> cutnode.Position:
    game = cutnode.Position(args.game, args.position)
    view = engine.describe(game)
    person = view.opponent if args.second else view.side_to_move
    while not view.game_over:
        if view.side_to_move == person:
            print(view.board)
            if (after := ask_for_move(engine, game, args.time)) is None:
                return game
            game = after
        else:
            result = engine.search(game, skill=args.skill, seed=args.seed, time_limit=args.time)
            print(f"I play {result.best_move}.")
            game = game.play(result.best_move)
        view = engine.describe(game)
    print(f"{view.board}\n{engine.search(game).outcome.summary}")
    return game


def review(engine: cutnode.Client, game: cutnode.Position, seconds: float) -> None:
    print("Reviewing the game.", flush=True)
    for move in engine.review(game, time_limit=seconds):
        if move.mark:
            played = f"{move.number}. {move.side} played {move.played.move}"
            print(f"{played}: {move.mark.name.lower()}; {move.result.best_move} was better.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("server", help="HOST:PORT or unix:PATH")
    parser.add_argument("game", nargs="?", default="connect4")
    parser.add_argument("position", nargs="?", help="where to start")
    parser.add_argument("--skill", type=int, default=5, help="1 to 10")
    parser.add_argument("--seed", type=int, default=random.getrandbits(64), help="repeats a game")
    parser.add_argument("--time", type=float, default=0.5, help="seconds for each search")
    parser.add_argument("--second", action="store_true", help="let the bot move first")
    args = parser.parse_args()
    try:
        with cutnode.Client(args.server, token=os.environ.get("CUTNODE_TOKEN")) as engine:
            game = play(engine, args)
            if game.moves:
                review(engine, game, args.time)
    except cutnode.Error as error:
        sys.exit(f"bot: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
