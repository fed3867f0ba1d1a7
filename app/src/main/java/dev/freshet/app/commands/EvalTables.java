package dev.freshet.app.commands;

import dev.freshet.client.Terminal;
import dev.freshet.query.eval.EvalTarget;
import dev.freshet.query.eval.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An evaluation's results as text. */
final class EvalTables {
    private EvalTables() {}

    static String of(Report report) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("MEASURE", "VALUE", "OF")));
        report.scores().forEach((name, mean) -> rows.add(List.of(name, format(mean), String.valueOf(mean.count()))));
        report.latency()
                .forEach((route, times) -> rows.add(
                        List.of(route + " p50 / p95", times.p50Millis() + " / " + times.p95Millis() + " ms", "")));
        if (report.medianAnswerChars() != null) {
            rows.add(List.of("median answer", report.medianAnswerChars() + " characters", ""));
        }
        String worst = report.worst().stream()
                .map(miss -> "\n  " + Terminal.oneLine(miss.id()) + ": " + Terminal.excerpt(miss.question(), 100) + " ("
                        + miss.problem() + ")")
                .collect(Collectors.joining());
        return Terminal.table(rows) + (worst.isEmpty() ? "" : "\n\nThe worst questions:" + worst);
    }

    static String sideBySide(Map<String, Report> reports) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of("MEASURE"), reports.keySet().stream()).toList());
        reports.values().stream()
                .flatMap(report -> report.scores().keySet().stream())
                .distinct()
                .forEach(name -> rows.add(Stream.concat(
                                Stream.of(name),
                                reports.values().stream()
                                        .map(report -> Optional.ofNullable(
                                                        report.scores().get(name))
                                                .map(EvalTables::format)
                                                .orElse("-")))
                        .toList()));
        return Terminal.table(rows);
    }

    static String trecRun(Map<String, List<EvalTarget.Ref>> rankings) {
        StringJoiner lines = new StringJoiner("\n");
        rankings.forEach((query, found) -> IntStream.range(0, found.size())
                .forEach(rank -> lines.add("%s Q0 %s %d %d freshet"
                        .formatted(query, found.get(rank).id(), rank + 1, found.size() - rank))));
        return lines.toString();
    }

    private static String format(Report.Mean mean) {
        return String.format(Locale.ROOT, "%.3f", mean.value());
    }
}
