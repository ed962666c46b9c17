karp2013:
  label: Karp et al. 2013
  citation: >-
    Karp, Moeller & Frishkoff (2013). Nonrandom extinction patterns can modulate pest control service
    decline. Ecological Applications.
  question: Does the order in which predators are lost change how fast pest control declines?
  headline: minimal

  webs:
    predators: 30
    prey: 20
    diets: zero_truncated
    poisson_mean: 1  # λ of diet breadth
    uniform_most: 5  # or uniform from 1 to this
    pests: 4
    pest_sets: 10
  traits:  # means
    attack: 0.067  # a
    conversion: 0.1  # b
    handling: 0.0067  # h
    capacity: 500  # K
    mortality: 0.5  # m
    growth: 1  # r
  model:
    saturation: handling
    initial_predators: 1
    duration: 1000
    average_from: 500
    step: 0.5
  losses:
    severities: [1, 2, 3, 5, 6, 8, 9, 15]
    replicates: 10
    pick: rank
    pick_mean: 1
    redundant: reverse_of_unique
  design:
    communities: 25
    trait_sds: [0, 0.1, 0.25]
    focal_sd: 0.1
  guilds:
    least_predators: 4
    most_kept: 5
    subsets: 10
  analysis:
    significance: 0.05
    example_community: 0
  field:
    webs: []
  jobs:
    communities: 25

  multiverse:
    choices:
      - key: model.saturation
        values: [handling, handling_over_breadth, attack_times_handling]
      - key: webs.diets  # the text asks that specialists outnumber generalists
        values: [zero_truncated, at_least_one, one_plus_poisson]
        faithful: [zero_truncated, at_least_one]
      - key: losses.pick  # it does not say what the Poisson draw counts
        values: [rank, level]
        faithful: [rank, level]
      - key: losses.redundant
        values: [reverse_of_unique, most_shared]

  readings:
    printed:
      description: >-
        Equation 1 and the loss scenarios, to the letter. Two of the paper's sentences cannot both hold: at
        its parameters, its equation gives one predator and one prey no stable equilibrium.
    minimal:
      extends: printed
      description: >-
        Our fit, with one change: handling time is divided by diet breadth. The communities cycle, so its
        results are time averages.
      model:
        saturation: handling_over_breadth
      evidence:
        model.saturation: >-
          Fitted by us. As printed, a predator with two or more prey cannot break even at the mean traits,
          so generalists starve and losing them is harmless. Dividing handling time by diet breadth, as the
          paper does with the attack rate, lets them live.
      fitted: &main_pattern [generalist_against_random, unique_against_random, generalist_against_specialist]
    textbook:
      extends: printed
      description: >-
        Our fit, with another single change: Holling's own type II response. The communities settle, as the
        paper says that they do.
      model:
        saturation: attack_times_handling
      evidence:
        model.saturation: >-
          Fitted by us. The paper names Holling's type II response, whose denominator has attack rate times
          handling time, where equation 1 has handling time alone. That lets generalists live too.
      fitted: *main_pattern
    reconstructed:
      extends: minimal
      description: >-
        Our fit: the closest to the published tests of about 55 readings. It contradicts two sentences of the
        Methods: that specialists outnumber generalists, and that redundant loss is unique loss in reverse.
      webs:
        diets: one_plus_poisson
      losses:
        pick: level
        redundant: most_shared
      evidence:
        webs.diets: >-
          Fitted by us, and against the text: with 1 + Poisson(1) prey, only 37% of predators are specialists.
        losses.pick: >-
          Fitted by us. Picking a level of the score, not a rank, makes specialist loss resemble random
          loss, as the paper reports.
        losses.redundant: >-
          Fitted by us, and against the text, which reverses the order of unique loss. Ranking predators by
          their most shared prey makes redundant loss resemble random loss, as the paper reports.
      fitted:
        - "*_size"
        - "*_against_random"
        - control_slopes_differ
        - most_predictable
        - coverage_falls_fastest
        - compensation_falls
        - diverse_traits_compensate_less
        - sensitivity_rises
        - best_predator_is_enough
