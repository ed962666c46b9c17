from enemylab.commands.result import Result
from enemylab.errors import EnemylabError
from enemylab.functions import fit_risk, load, optimize, species_loss

__all__ = ["EnemylabError", "Result", "fit_risk", "load", "optimize", "species_loss"]
