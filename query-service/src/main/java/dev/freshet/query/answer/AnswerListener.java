package dev.freshet.query.answer;

/** Sees an answer's text as it is written. What it has been given since the last restart is the finished text. */
public interface AnswerListener {
    AnswerListener NONE = new AnswerListener() {
        @Override
        public void text(String piece) {}

        @Override
        public void restart() {}
    };

    /** If it throws, the answer is given up. */
    void text(String piece);

    /** The text so far is withdrawn, because the model failed or cited nothing. */
    void restart();
}
