"""Axis labels that several figures share."""

LOST = "Proportion of predator species lost"
LABELS = {
    "control": "Pest reduction from K (%)",
    "coverage": "Pest coverage (proportion)",
    "abundance": "Mean abundance of remaining predators",
    "control_slope": "Slope of pest reduction\n(points per proportion lost)",
    "coverage_slope": "Slope of pest coverage\n(per proportion lost)",
    "abundance_slope": "Slope of abundance\n(per proportion lost)",
}
