"""Uses the installed package. Under `mypy --strict`, an ignore that is not needed is an error."""

import asyncio
import sys
from typing import assert_type

import cutnode

TREE = cutnode.Position("tree", [[3, 5], [2, 9]])
FLAT = cutnode.Tree(nodes=[cutnode.TreeNode(children=[1]), cutnode.TreeNode(value=0)])
GENERATOR = cutnode.Generator(width=2, depth=3, value=17)


def misuse(engine: cutnode.Client) -> None:
    engine.search(TREE, time=1)  # type: ignore[call-arg]
    engine.watch(TREE, time_limit="1s")  # type: ignore[arg-type]
    print(engine.search(TREE).best)  # type: ignore[attr-defined]
    print(next(engine.batch([TREE])).value)  # type: ignore[union-attr]


def use_blocking(engine: cutnode.Client) -> None:
    result = engine.search(TREE, time_limit=9.5, window=(0, 9), timeout=30)
    assert assert_type(result, cutnode.SearchResult).value == 3
    assert assert_type(result.stats.nodes, int) > 0
    sources = [cutnode.Position("tree", FLAT), cutnode.Position("generated", GENERATOR)]
    answers = engine.batch([*sources, cutnode.Position("none")])
    assert [a.code if isinstance(a, cutnode.Error) else a.value for a in answers] == [
        0,
        17,
        "INVALID_ARGUMENT",
    ]
    with engine.watch(cutnode.Position("connect4:9x9")) as updates:
        assert not next(updates).stop_reason
    assert engine.prove(TREE, "tree.proof").proof
    [move] = engine.review(TREE.play("1"))
    assert (move.mark, move.loss, move.played.value) == (cutnode.Mark.MISTAKE, 1, 2)
    assert engine.search(TREE, all_moves=True).moves[0].outcome.summary
    assert engine.describe(TREE).legal_moves == ("0", "1")


async def use_asyncio(address: str | None) -> None:
    async with cutnode.AsyncClient(address) as engine:
        assert assert_type(await engine.search(TREE), cutnode.SearchResult).exact
        assert [update.value async for update in engine.watch(TREE)][-1] == 3
        assert (await engine.games()).algorithms
        refusal = await asyncio.gather(engine.describe(TREE.play("7")), return_exceptions=True)
        assert isinstance(refusal[0], cutnode.InvalidInputError)


server = sys.argv[1] if sys.argv[1:] else None
with cutnode.Client(server) as client:
    use_blocking(client)
asyncio.run(use_asyncio(server))
print("all is well")
