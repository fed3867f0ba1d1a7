package dev.freshet.query.answer;

import java.util.List;

/** A text with a citation for each of its marks. */
record Cited(String text, List<Answer.Citation> citations) {}
