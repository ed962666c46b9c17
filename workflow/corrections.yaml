# Results that a release had wrong. A reference records the corrections that it already holds. In an older
# one, `./run verify` names what each of the others changes, and does not count that as drift.
#
#   setting, now        only for readings whose reference lacks this setting, and that now have this value
#   changes             paper/table patterns, less those in except_tables
#   rows, except_rows   patterns for the row's key, such as a claim's name
#   columns             only these
#   when_obtained       only claims whose `obtained` now says this

karp-diets:
  what: >-
    The default of karp2013's webs.diets is now zero_truncated, under which specialists outnumber generalists,
    as the paper says. It was one_plus_poisson: set that to check these results too.
  setting: webs.diets
  now: zero_truncated
  changes: [karp2013/*]
  except_tables: [pair_stability]
  except_rows: ["*uniform*", claim=pair_stable]

karp-sampling-ranges:
  what: Karp's published numbers are judged against our sampling range, and no longer within 25%.
  changes: [karp2013/claims]
  rows: [claim=*_size, claim=intact_reduction, claim=half_loss_*, claim=unique_number_r2]
  columns: [verdict, holds]

karp-predicates:
  what: These of Karp's claims now say what the paper's sentences say.
  changes: [karp2013/claims]
  rows:
    - claim=shortfall_from_random
    - claim=*_pattern_at_every_sd
    - claim=coverage_predicts_control
    - claim=later_predators_add
    - claim=compensation_falls
    - claim=specialists_are_commonest
    - claim=unique_fraction_r2

collapsed-communities:
  what: A pattern no longer passes on a collapsed or unsettled community.
  changes: [ives2005/claims, karp2013/claims]
  when_obtained: ["*(collapsed*", "*(unsettled*"]

ives-predicates:
  what: >-
    Ives's Fig. 1 is judged on the simulated draws, a monotone curve may not slide, and a hump or a gap can
    only be lost where there was one.
  changes: [ives2005/claims]
  rows:
    - claim=sampling_*
    - claim=*_monotone
    - claim=specialists_*
    - claim=g_frees_focal_resource
    - claim=antagonism_same_in_both

chang-hierarchy:
  what: >-
    Chang's competitive hierarchy is who excludes whom, as the paper defines it, and a far island of
    coexistence is a footnote.
  changes: [chang2020/claims]
  rows: ["claim=r_star_under_[rK]?", claim=inferior_helps_then_constrains]

casula-shapes:
  what: Casula's curves are judged by the shapes that the paper states, and not by values that we derived.
  changes: [casula2006/claims]
  rows: [claim=complementary, claim=redundant, claim=sharing, claim=extending]
