"""Compares a saved result of `freshet eval` with what pytrec_eval makes of the same rankings.

Usage: pytrec.py QRELS.tsv RUN RESULT.json, after `freshet eval FOLDER --trec-run RUN --save RESULT.json`.
"""

import json
import sys
from pathlib import Path
from statistics import mean

import pytrec_eval

MEASURES = {"nDCG@10": "ndcg_cut.10", "hit@8": "success.8", "MRR@10": "recip_rank", "precision@3": "P.3"}


def main(qrels_file: Path, run_file: Path, result_file: Path) -> int:
    qrels: dict[str, dict[str, int]] = {}
    for line in qrels_file.read_text().splitlines()[1:]:
        query, document, grade = line.split("\t")
        qrels.setdefault(query, {})[document] = int(grade)
    run = pytrec_eval.parse_run(run_file.read_text().splitlines())
    by_query = pytrec_eval.RelevanceEvaluator(qrels, set(MEASURES.values())).evaluate(run)
    ours = json.loads(result_file.read_text())["scores"]
    differences = 0
    for name, measure in MEASURES.items():
        theirs = mean(by_query.get(query, {}).get(measure.replace(".", "_"), 0) for query in qrels)
        print(f"{name}: Freshet {ours[name]['value']:.6f}, pytrec_eval {theirs:.6f}")
        differences += abs(theirs - ours[name]["value"]) > 1e-9
    return differences


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])))
