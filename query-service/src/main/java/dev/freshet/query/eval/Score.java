package dev.freshet.query.eval;

/** What is measured, by its key in a report. Each is a mean from 0 to 1. */
enum Score {
    NDCG("nDCG@10"),
    HIT("hit@8"),
    MRR("MRR@10"),
    PRECISION("precision@3"),
    CITATIONS("citation accuracy"),
    CITED("cites an expected source"),
    PHRASES("expected phrases"),
    /** Answered, but without the expected phrases. Lower is better. */
    WRONG("answered wrongly"),
    CLEAN("free of raw markup"),
    MODEL_JUDGED("correct, model-judged"),
    ANSWERED("answerable, answered"),
    REFUSED("unanswerable, refused"),
    /** Neither good nor bad by itself, so it is never compared. */
    DONT_KNOW("\"I don't know\" rate");

    private final String key;

    Score(String key) {
        this.key = key;
    }

    String key() {
        return key;
    }
}
