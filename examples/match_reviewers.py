"""From affinity scores to a certified assignment: solve a linear program, round its solution, check the certificate.

    python examples/match_reviewers.py [FOLDER]

The scores are made up. With a folder, the certificate and the result are saved there.
"""

import random
import sys

from pyscipopt import Model, quicksum

import roundproof
import roundproof_check

REVIEWS_A_PAPER, MOST_REVIEWS_A_REVIEWER = 3, 4
# No pair is more likely than this, so nobody can steer a paper to a chosen reviewer by bidding.
MOST_LIKELY = 0.4

papers = [f"paper-{number:02}" for number in range(1, 13)]
reviewers = [f"reviewer-{number:02}" for number in range(1, 11)]
dice = random.Random(7)
scores = {(paper, reviewer): round(dice.random(), 2) for paper in papers for reviewer in reviewers}

model = Model()
model.hideOutput()
share = {pair: model.addVar(ub=MOST_LIKELY) for pair in scores}
for paper in papers:
    model.addCons(quicksum(share[paper, reviewer] for reviewer in reviewers) == REVIEWS_A_PAPER)
for reviewer in reviewers:
    model.addCons(quicksum(share[paper, reviewer] for paper in papers) <= MOST_REVIEWS_A_REVIEWER)
model.setObjective(quicksum(scores[pair] * share[pair] for pair in scores), "maximize")
model.optimize()

# The solver's floats go in as they are: totals such as 2.9999999999999996 are repaired, on the record.
x = {pair: model.getVal(share[pair]) for pair in scores}
costs = {pair: -score for pair, score in scores.items()}
result = roundproof.round_assignment(x, costs, scores=scores, balance="score:left", seed="example")
print(result)

for paper in papers:
    print(paper, *(reviewer for reviewer in reviewers if result.assignment[paper, reviewer]))

print(roundproof_check.verify(result.certificate).summary)
if len(sys.argv) > 1:
    result.save(sys.argv[1])
