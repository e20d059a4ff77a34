"""What NetworkX asks of treesolve at every import, apart so that it costs no time."""

_EXACT = "Gives an optimum, which may be another than NetworkX's where several tie."


def info() -> dict[str, object]:
    """The back end's entry in NetworkX's documentation and configuration."""
    exact = {"additional_docs": _EXACT}
    return {
        "backend_name": "treesolve",
        "project": "treesolve",
        "package": "treesolve",
        "short_summary": "Optimal arborescences, branchings and Steiner trees.",
        "functions": {
            "maximum_branching": exact,
            "minimum_branching": exact,
            "minimal_branching": exact,
            "maximum_spanning_arborescence": exact,
            "minimum_spanning_arborescence": exact,
            "steiner_tree": {
                "additional_docs": "Gives the lightest tree if there is time to prove "
                "it, and never a heavier one than `method` does.",
                "additional_parameters": {
                    "time_limit : float or None, default 10": "Seconds to search for.",
                    "threads : int, default 1": "Searches to run side by side.",
                },
            },
        },
    }
