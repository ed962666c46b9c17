"""Snakemake finds a logger by its package's name. profiles/default chooses this one."""

from enemylab.workflow.screen import Screen as LogHandler

__all__ = ["LogHandler"]
