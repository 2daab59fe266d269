"""One game between two engines, on real clocks. No game is adjudicated."""

import asyncio
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

import chess
import chess.engine
import chess.pgn

# How long after its flag has fallen an engine is waited for.
PATIENCE_SECONDS = 5


class Fault(StrEnum):
    """A way to lose that is not chess, as the PGN tag Termination names it."""

    ILLEGAL_MOVE = "rules infraction"
    CRASH = "abandoned"
    TIME = "time forfeit"


class ForfeitError(Exception):
    def __init__(self, fault: Fault, detail: object) -> None:
        super().__init__(str(detail))
        self.fault = fault


@dataclass(frozen=True)
class TimeControl:
    seconds: float
    increment: float

    def __str__(self) -> str:
        return f"{self.seconds:g}+{self.increment:g}"


@dataclass(frozen=True)
class Player:
    name: str
    engine: chess.engine.Protocol
    depth: int | None = None
    # Whether its `info string` lines report trouble, and so belong in the record.
    warns: bool = False


def openings() -> list[list[str]]:
    lines = Path(__file__).with_name("openings.txt").read_text().splitlines()
    return [line.split() for line in lines if not line.startswith("#")]


def result(board: chess.Board) -> str | None:
    """A draw that can be claimed on the board as it stands is claimed."""
    if outcome := board.outcome():
        return outcome.result()
    return "1/2-1/2" if board.is_repetition() or board.is_fifty_moves() else None


async def timed_move(
    player: Player,
    game: chess.pgn.Game,
    board: chess.Board,
    clocks: dict[chess.Color, float],
    increment: float,
) -> tuple[chess.Move, chess.engine.InfoDict]:
    """The player's legal move, whose time is taken off its clock."""
    limit = chess.engine.Limit(
        white_clock=clocks[chess.WHITE],
        black_clock=clocks[chess.BLACK],
        white_inc=increment,
        black_inc=increment,
        depth=player.depth,
    )
    info = chess.engine.INFO_BASIC | chess.engine.INFO_SCORE
    start = time.monotonic()
    try:
        asked = player.engine.play(board, limit, game=game, info=info)
        played = await asyncio.wait_for(asked, clocks[board.turn] + PATIENCE_SECONDS)
    except TimeoutError:
        raise ForfeitError(Fault.TIME, "no answer") from None
    except chess.engine.EngineTerminatedError as error:
        raise ForfeitError(Fault.CRASH, error) from None
    except chess.engine.EngineError as error:
        raise ForfeitError(Fault.ILLEGAL_MOVE, error) from None
    clocks[board.turn] -= time.monotonic() - start
    if not played.move or not board.is_legal(played.move):
        raise ForfeitError(Fault.ILLEGAL_MOVE, f"played {played.move}")
    if clocks[board.turn] < 0:
        raise ForfeitError(Fault.TIME, f"late by {-clocks[board.turn]:.3f} s")
    clocks[board.turn] += increment
    return played.move, played.info


async def play(
    players: Mapping[chess.Color, Player], opening: Sequence[str], control: TimeControl
) -> chess.pgn.Game:
    game = chess.pgn.Game()
    node: chess.pgn.GameNode = game
    board = chess.Board()
    for san in opening:
        node = node.add_main_variation(board.push_san(san))
    clocks = dict.fromkeys(chess.COLORS, control.seconds)
    termination, warnings = "normal", 0
    try:
        while not (score := result(board)):
            player = players[board.turn]
            move, info = await timed_move(player, game, board, clocks, control.increment)
            node = node.add_main_variation(move)
            if player.warns and "string" in info:
                warnings += 1
                node.comments.append(info["string"])
            node.set_eval(info.get("score"), info.get("depth"))
            node.set_clock(clocks[board.turn])
            board.push(move)
    except ForfeitError as forfeit:
        score, termination = "0-1" if board.turn == chess.WHITE else "1-0", forfeit.fault
        node.comments.append(f"{players[board.turn].name}: {forfeit}")
    game.headers.update(
        White=players[chess.WHITE].name,
        Black=players[chess.BLACK].name,
        Result=score,
        TimeControl=str(control),
        Termination=termination,
        Warnings=str(warnings),
    )
    return game
