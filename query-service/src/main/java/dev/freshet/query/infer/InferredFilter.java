package dev.freshet.query.infer;

import dev.freshet.index.Filters;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A filter that some words of a question seem to ask for.
 *
 * @param filter its name in a request
 * @param subject whether the words also say what is sought, as "runbook" does and "last month" does not
 */
public record InferredFilter(
        String phrase, String filter, List<String> values, boolean subject, UnaryOperator<Filters> narrowing) {}
