"""cutnode-cluster: one MTD(f) solve on a Dask cluster, which can be stopped and resumed.

The command is the public interface; see docs/cluster.md. From the inside out:

    jobs            what the manager asks of a worker, and what it is told
    tree            the top of the game tree, with its proven bounds
    mtd             which test comes next
    young_brothers  which leaves that test may need, and how surely
    manager         which worker gets which leaf. It does no input or output
    solve           runs the manager over a pool of workers and a state
    engine          does a job on a cutnode-server
    dask_pool       Dask as that pool
    state, book     the files
    problem         the position: reading it, and the result
    arguments, display, cli   the command
"""
